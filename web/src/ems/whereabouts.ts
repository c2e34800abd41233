import type { Patient } from "../api/types";
import type { Board } from "../incident/board";
import { hospitalName } from "../incident/describeEntry";
import { dotted } from "../ui/format";

function progress(board: Board, { received_at, arrived_at, eta }: Patient): string {
  if (received_at) return `received ${board.time(received_at)}`;
  if (arrived_at) return `waiting to offload since ${board.time(arrived_at)}`;
  return eta ? `ETA ${board.time(eta)}` : "en route";
}

/** What became of a patient who is no longer waiting. */
export function whereabouts(board: Board, patient: Patient): string {
  const { status, hospital, vehicle, walk_in, departed_at } = patient;
  if (!hospital) return status === "refused" ? "Refused care" : "Deceased";
  return dotted(
    hospitalName(board.id, hospital),
    walk_in && !departed_at ? "walk-in" : vehicle,
    departed_at && `left ${board.time(departed_at)}`,
    progress(board, patient),
  );
}
