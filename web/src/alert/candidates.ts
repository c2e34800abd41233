// The patients already on record whom an alert may be about. Naming one keeps them from being counted twice (S6).

import type { Patient } from "../api/types";
import { patientsOf, waiting } from "../ems/patients";
import type { Board } from "../incident/board";
import { awaitsLabel } from "../incident/unsent/patients";
import { carriesPatients } from "./unit";

export interface Candidates {
  patients: Patient[];
  /** The tag to start with, or "" for a patient who is not on record. Undefined where only the crew can say. */
  likely: string | undefined;
}

export function candidatesOn(board: Board | undefined, unit: string): Candidates {
  if (!board) return { patients: [], likely: "" };
  const aboard = patientsOf(board.state).filter(
    (one) => one.status === "en_route" && one.unit === unit && !one.alert,
  );
  const patients = [...aboard, ...waiting(board.state)].filter((patient) => !awaitsLabel(patient));
  if (!patients.length) return { patients, likely: "" };
  // The one patient who is waiting may be another ambulance's.
  const alone = !board.working.some((other) => other.id !== unit && carriesPatients(other));
  const isPlain = aboard.length === 1 || (patients.length === 1 && alone);
  return { patients, likely: isPlain ? patients[0]?.tag : undefined };
}
