// What this device knows of a hospital's beds and diversions. None of it needs a signal.

import type { Color, Hospital, Patient } from "../api/types";
import { diversionsNow, spoken } from "../hospitals/standing";
import type { Board } from "../incident/board";
import { plural } from "../ui/format";
import { patientTagged } from "./patients";

/** As the server counts them: a gray, or someone with no color yet, takes a red bed. */
const bedFor = (color: Color | null) =>
  color === "black" ? null : color === "yellow" || color === "green" ? color : "red";

/** The hospital, less a bed for each patient whose transport the server has not heard of (H3). */
export function withUnsent(board: Pick<Board, "state" | "notSent">, hospital: Hospital): Hospital {
  if (!hospital.remaining) return hospital;
  const tags = board.notSent.flatMap(({ action, fields }) => {
    if (action === "patient.load") return fields.tags;
    return action === "patient.transport" ? [fields.tag] : [];
  });
  const remaining = { ...hospital.remaining };
  for (const patient of new Set(tags.map((tag) => patientTagged(board.state, tag)))) {
    const bed = patient?.hospital === hospital.id && bedFor(patient.category);
    if (bed) remaining[bed] -= 1;
  }
  return { ...hospital, remaining };
}

/** Stands in for the server's advice, so that a diversion or a full hospital is never chosen unseen. */
export function lastKnown(hospital: Hospital, patient: Patient | undefined, now: number): string {
  const { remaining, diversions = [], trauma_level } = hospital;
  const bed = patient && bedFor(patient.category);
  const left =
    bed && remaining && (remaining[bed] > 0 ? plural(remaining[bed], `${bed} bed`) : `no ${bed} beds`);
  const facts = [
    ...diversionsNow({ diversions }, now).map(({ service }) =>
      service === "ed" ? "ON DIVERSION" : `diverting ${spoken(service)}`,
    ),
    remaining ? left : "no bed count",
    trauma_level && `level ${trauma_level} trauma center`,
  ].filter(Boolean);
  return facts.length ? `Last known: ${facts.join(", ")}` : "";
}
