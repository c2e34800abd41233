// What a crew's or a nurse's unsent entry does to a patient who is already bound for a hospital.

import type { Me, Patient, Profile } from "../../api/types";
import type { Entry } from "../../live/queue";
import type { Vitals } from "../../patient/words";
import { byTime } from "../../ui/format";
import { later } from "./draft";

export type KeyFactLists = Profile["alerts"];

// The server dates an entry that is sent at once by its own clock.
const SAME_MOMENT_MS = 5000;

export const etaFrom = (at: string, minutes?: number | null): Partial<Patient> => ({
  eta: typeof minutes === "number" ? later(at, minutes * 60) : null,
  eta_estimated: false,
});

export function changeOnTheWay(
  entry: Entry,
  patient: Patient,
  me: Me,
  lists: KeyFactLists | undefined,
): Partial<Patient> | null {
  const { action, fields } = entry;
  switch (action) {
    case "patient.change_alert":
      return { alert: fields.kind };
    case "patient.eta":
      return etaFrom(fields.at, fields.eta_minutes);
    case "patient.redirect":
      if (patient.hospital === fields.hospital) return null;
      return {
        hospital: fields.hospital,
        bed: "",
        arrived_at: null,
        ...etaFrom(fields.at, fields.eta_minutes),
      };
    case "patient.arrive":
      return { arrived_at: fields.arrived === false ? null : (patient.arrived_at ?? fields.at) };
    case "patient.hand_over":
      return { status: "received", received_at: patient.received_at ?? fields.at };
    case "patient.vitals":
      return { vitals: withSet(patient.vitals ?? [], { ...fields, id: entry.name, by: me.name } as Vitals) };
    case "patient.key_facts":
      return { key_facts: withAnswers(patient, fields.facts, lists) };
    default:
      return null;
  }
}

const readingsOf = (set: Vitals) =>
  Object.entries(set)
    .filter(([key, value]) => typeof value === "number" && key !== "seen")
    .sort()
    .join();

/** The server's event may come before its answer, and the set must not then be shown twice. */
function withSet(sets: Vitals[], added: Vitals): Vitals[] {
  const isSame = (set: Vitals) =>
    readingsOf(set) === readingsOf(added) &&
    Math.abs(Date.parse(set.at) - Date.parse(added.at)) < SAME_MOMENT_MS;
  return sets.some(isSame) ? sets : [...sets, added].sort((a, b) => byTime(a.at, b.at));
}

function withAnswers(
  { alert, key_facts }: Patient,
  given: Record<string, string | number>,
  lists: KeyFactLists | undefined,
) {
  const asked = (alert && lists?.[alert]) || [];
  const answers = asked.flatMap(({ key, label, asks }) => {
    const answer = String(given[key] ?? "");
    const isTime = asks === "time" && answer !== "Unknown";
    return answer ? { key, label, text: isTime ? null : answer, time: isTime ? answer : null } : [];
  });
  return [...(key_facts ?? []).filter(({ key }) => !(key in given)), ...answers];
}
