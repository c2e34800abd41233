// What screens call the server's enum values. The compiler checks that each table is complete.

import type { Color, FieldsOf, Notice, Patient, Schemas, Unit } from "../api/types";
import type { IconName } from "./Icon";

export const INCIDENT_TYPES: Record<Schemas["IncidentEntity"]["type"], string> = {
  vehicle_crash: "Vehicle crash",
  structure_fire: "Structure fire",
  medical: "Medical",
  rescue: "Rescue",
  hazmat: "Hazmat",
  vehicle_fire: "Vehicle fire",
  outside_fire: "Outside fire",
  watercraft: "Watercraft",
  aircraft: "Aircraft",
  shooting: "Shooting",
  mass_casualty: "Mass casualty",
  alarm: "Alarm",
  other: "Other",
};

export const UNIT_KINDS: Record<Unit["kind"], string> = {
  engine: "Engine",
  ladder: "Ladder",
  rescue: "Rescue",
  tanker: "Tanker",
  brush: "Brush",
  hazmat: "Hazmat",
  chief: "Chief",
  ambulance: "Ambulance",
  helicopter: "Helicopter",
  bus: "Bus",
  police: "Police",
  boat: "Boat",
  support: "Support",
  other: "Other",
};

export const UNIT_STATUSES: Record<Unit["status"], string> = {
  dispatched: "Dispatched",
  on_scene: "On scene",
  transporting: "Transporting",
  releasing: "Releasing",
  released: "Released",
  returned: "In quarters",
  cancelled: "Canceled",
};

/** A unit is "Dispatched" until it reports that it is responding. */
export const unitStatus = ({ status, responding_at }: Pick<Unit, "status" | "responding_at">) =>
  status === "dispatched" && responding_at ? "En route" : UNIT_STATUSES[status];

export const unitIcon = (kind: Unit["kind"]): IconName =>
  kind === "support" || kind === "other" ? "truck" : kind;

export const INCIDENT_ICONS: Record<keyof typeof INCIDENT_TYPES, IconName> = {
  vehicle_crash: "crash",
  structure_fire: "fire",
  medical: "medical",
  rescue: "rescue",
  hazmat: "hazmat",
  vehicle_fire: "fire",
  outside_fire: "brush",
  watercraft: "boat",
  shooting: "police",
  mass_casualty: "triage",
  aircraft: "aircraft",
  alarm: "alarm",
  other: "pin",
};

export const POSITION_DUTIES: Record<NonNullable<FieldsOf<"position.create">["duty"]>, string> = {
  aide: "Aide",
  safety: "Safety",
  rescue: "Rescue",
  medical: "Medical",
  triage: "Triage",
  treatment: "Treatment",
  transport: "Transport",
  air_operations: "Air operations",
};

export const MARKER_KINDS: Record<Schemas["MarkerEntity"]["kind"], string> = {
  command_post: "Command post",
  staging: "Staging",
  treatment: "Treatment",
  landing_zone: "Landing zone",
  hazard: "Hazard",
  search: "Search",
};

export const MARKER_ICONS: Record<keyof typeof MARKER_KINDS, IconName> = {
  command_post: "flag",
  staging: "staging",
  treatment: "medical",
  landing_zone: "helicopter",
  hazard: "warning",
  search: "search",
};

export const TRIAGE_CATEGORIES: Record<Color, string> = {
  red: "Immediate",
  yellow: "Delayed",
  green: "Minor",
  gray: "Expectant",
  black: "Deceased",
};

export const PATIENT_STATUSES: Record<Patient["status"], string> = {
  on_scene: "On scene",
  en_route: "En route",
  received: "At the hospital",
  refused: "Refused care",
  deceased: "Deceased",
  merged: "Duplicate",
};

export const SEXES: Record<NonNullable<Patient["sex"]>, string> = {
  female: "Female",
  male: "Male",
  other: "Other",
};

/** The most worrying comes first. */
export const NOTICE_STATUSES: Record<Notice["status"], string> = {
  unanswered: "No answer: call them",
  pending: "Sending",
  delivered: "Not acknowledged",
  acknowledged: "Acknowledged",
};

/** The values that a table has labels for, in its order. */
export const valuesOf = <Value extends string>(labels: Partial<Record<Value, unknown>>) =>
  Object.keys(labels) as Value[];

export const COLORS = valuesOf(TRIAGE_CATEGORIES);
