// How a patient on the way to a hospital is put into words, the same for the crew and for the nurse.

import type { Patient, Schemas } from "../api/types";
import { dotted, timeOfDay } from "../ui/format";

export type AlertKind = NonNullable<Patient["alert"]>;
export type Vitals = Schemas["VitalsTaken"];

export const ALERT_KINDS: Record<AlertKind, string> = {
  stemi: "STEMI",
  stroke: "Stroke",
  trauma: "Trauma",
  sepsis: "Sepsis",
  cardiac_arrest: "Cardiac arrest",
  obstetric: "Obstetric",
  behavioral: "Behavioral",
  general: "General",
};

export const isInbound = ({ status, arrived_at }: Patient) => status === "en_route" && !arrived_at;
export const isAtTheDoor = ({ status, arrived_at }: Patient) => status === "en_route" && !!arrived_at;

const SEXES = { female: "F", male: "M", other: "X" };

/** Such as "61 M". */
export function ageAndSex({ age, sex }: Patient): string {
  const years = age === 0 ? "Under 1" : age;
  return sex ? `${years ?? ""} ${SEXES[sex]}`.trim() : years ? `${years} y/o` : "";
}

/** An ETA that has passed says by how much, since the patient is not known to be there. */
export function etaText({ eta, eta_estimated }: Patient, now: number): string {
  if (!eta) return "No ETA";
  const minutes = Math.ceil((Date.parse(eta) - now) / 60_000);
  if (minutes > 0) return `${eta_estimated ? "~" : ""}${minutes} min`;
  return minutes > -5
    ? "Due"
    : minutes > -100
      ? `${-minutes} min late`
      : `${Math.floor(-minutes / 60)} h late`;
}

const known = (value: number | null | undefined): value is number => typeof value === "number";
const reading = (key: Exclude<keyof Vitals, "id" | "at" | "by">, unit = "") => ({
  trend: (set: Vitals) => set[key],
  text: (set: Vitals) => (known(set[key]) ? `${set[key]}${unit}` : ""),
});

/** Each row of the trend, by its label. */
export const READINGS = {
  BP: {
    trend: (set: Vitals) => set.systolic,
    text: ({ systolic, diastolic }: Vitals) =>
      known(diastolic) ? `${systolic ?? "?"}/${diastolic}` : `${systolic ?? ""}`,
  },
  HR: reading("pulse"),
  RR: reading("respirations"),
  SpO2: reading("spo2", "%"),
  GCS: reading("gcs"),
  Glucose: reading("glucose"),
  EtCO2: reading("etco2"),
  Temp: reading("temperature", "°F"),
};

/** Which way a reading has gone since it was last taken. It does not say whether that is good. */
export function arrow(values: (number | null | undefined)[]): string {
  const [before, latest] = values.filter(known).slice(-2);
  return !known(before) || !known(latest) || before === latest ? "" : latest > before ? "↑" : "↓";
}

/** The latest of each reading, such as "BP 88/50↓, HR 48 at 13:42". The time is that of the oldest. */
export function latestVitals({ vitals }: Patient, timezone: string): string {
  const sets = vitals ?? [];
  const latest = Object.entries(READINGS).flatMap(([label, { text, trend }]) => {
    const set = sets.findLast(text);
    return set ? { at: Date.parse(set.at), words: `${label} ${text(set)}${arrow(sets.map(trend))}` } : [];
  });
  if (!latest.length) return "";
  const oldest = Math.min(...latest.map(({ at }) => at));
  return `${latest.map(({ words }) => words).join(", ")} at ${timeOfDay(oldest, timezone)}`;
}

const DAY_MS = 24 * 3_600_000;

/** A time of day alone would pass yesterday's onset off as today's. */
export function answerText({ text, time }: Schemas["KeyFactAnswer"], timezone: string, now: number): string {
  if (!time) return text ?? "";
  const age = now - Date.parse(time);
  const hours = Math.floor(age / 3_600_000);
  const ago = age >= 2 * DAY_MS ? `${Math.floor(age / DAY_MS)} days` : hours >= 6 && `${hours} h`;
  return `${timeOfDay(time, timezone)}${ago ? ` (${ago} ago)` : ""}`;
}

/** What is wrong, in one line: vitals first, since a long line is cut off at its end. */
export function clinicalLine(patient: Patient, timezone: string, now: number): string {
  const { complaint, key_facts, mechanism, injuries, burns, signs, treatment } = patient;
  const facts = (key_facts ?? []).map((fact) => `${fact.label}: ${answerText(fact, timezone, now)}`);
  const vitals = latestVitals(patient, timezone);
  return dotted(complaint, vitals, ...facts, mechanism, injuries, burns && "burns", signs, treatment);
}
