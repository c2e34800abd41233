import type { Patient, Unit } from "../api/types";
import { carriesCommander, rolesOf } from "../command/places";
import { taskForceName } from "../command/taskForces";
import type { Board } from "../incident/board";
import { zoneOf } from "../incident/choices";
import { patientsOf } from "./patients";

const KINDS: Unit["kind"][] = ["ambulance", "helicopter", "bus", "boat"];

/** What keeps a vehicle that is on scene from leaving at once, if anything does. */
function busyWith(board: Board, unit: Unit): string | undefined {
  // Only the server takes a crew off the count, so one that was sent with no signal is still on scene here.
  const isAboard = (patient: Patient) => patient.unit === unit.id && patient.status === "en_route";
  if (patientsOf(board.state).some((patient) => isAboard(patient) && board.isNotSent(patient)))
    return "Loaded";
  const zone = zoneOf(board, unit.place) && unit.place;
  const rest = unit.duty === "rehab" && unit.task;
  const role = carriesCommander(board, unit) ? "Command" : rolesOf(board, unit)[0];
  return (unit.inside && "Inside") || zone || rest || taskForceName(unit) || role;
}

export const isAvailable = (board: Board, unit: Unit) => unit.status === "on_scene" && !busyWith(board, unit);

export function vehicleStatus(board: Board, unit: Unit): string {
  if (unit.status === "on_scene") return busyWith(board, unit) ?? "Available";
  if (unit.status === "dispatched") return "En route";
  const aboard = patientsOf(board.state).filter(
    ({ unit: key, status }) => key === unit.id && status === "en_route",
  );
  if (aboard.some(({ arrived_at }) => arrived_at)) return "Offloading";
  return aboard.length ? `${aboard.length} aboard` : "At hospital";
}

/** By call sign, so that each keeps its place as it comes and goes. */
export const vehiclesOf = (board: Board) =>
  board.working.filter(({ kind, status }) => KINDS.includes(kind) && status !== "releasing");
