// What a crew's or a nurse's unsent entry does to a patient who is already bound for a hospital.

import type { Patient } from "../../api/types";
import type { Entry } from "../../live/queue";
import type { Vitals } from "../../patient/words";
import type { Draft } from "./draft";

export function changeOnTheWay(entry: Entry, patient: Patient, draft: Draft): Partial<Patient> | null {
  const { action, fields } = entry;
  switch (action) {
    case "patient.change_alert":
      return { alert: fields.kind };
    case "patient.eta": {
      const eta = new Date(Date.parse(fields.at) + fields.eta_minutes * 60_000).toISOString();
      return { eta, eta_estimated: false };
    }
    case "patient.arrive":
      return { arrived_at: fields.arrived === false ? null : (patient.arrived_at ?? fields.at) };
    case "patient.hand_over":
      return { status: "received", received_at: patient.received_at ?? fields.at };
    case "patient.vitals":
      return {
        vitals: [...(patient.vitals ?? []), { ...fields, id: entry.name, by: draft.me.name } as Vitals],
      };
    case "patient.key_facts":
      return { key_facts: withAnswers(patient, fields.facts, draft) };
    default:
      return null;
  }
}

function withAnswers(
  { alert, key_facts }: Patient,
  given: Record<string, string | number>,
  { state }: Draft,
) {
  const asked = (alert && state.rules.ems?.profile.alerts?.[alert]) || [];
  const answers = asked.flatMap(({ key, label, asks }) => {
    const answer = String(given[key] ?? "");
    const isTime = asks === "time" && answer !== "Unknown";
    return answer ? { key, label, text: isTime ? null : answer, time: isTime ? answer : null } : [];
  });
  return [...(key_facts ?? []).filter(({ key }) => !(key in given)), ...answers];
}
