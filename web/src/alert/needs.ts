// The service that each kind of alert needs, and whether the hospital has stopped offering it.

import { diversionsNow, type Service, spoken } from "../hospitals/standing";
import { type AlertKind, isInbound } from "../patient/words";
import { timeOfDay } from "../ui/format";
import type { Run } from "./run";

export const NEEDS: Partial<Record<AlertKind, Service>> = {
  stemi: "stemi",
  stroke: "stroke",
  trauma: "trauma",
  obstetric: "obstetric",
};

/** In words, each diversion that bears on a patient who is still on the road. A drill ignores real ones (S8). */
export function diversionsAhead({ patient, drill, timezone, contact }: Run, now: number): string[] {
  if (drill || !isInbound(patient)) return [];
  const hospital = contact(patient.hospital);
  return diversionsNow(hospital, now)
    .filter(({ service }) => service === "ed" || service === NEEDS[patient.alert ?? "general"])
    .map(
      ({ service, until, reason }) =>
        `${hospital.name} is diverting ${spoken(service)} until ${timeOfDay(until, timezone)}${reason ? ` (${reason})` : ""}.`,
    );
}
