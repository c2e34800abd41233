import type { Unit } from "../api/types";
import { type Board, isPresent, leftCommanderBehind } from "../incident/board";
import { missedPar } from "../incident/pars";
import { plural } from "../ui/format";

/** A crew with no count is named beside the total, so that the total never passes for everyone (P4). */
function peopleIn(crews: Unit[], where: string): string {
  const people = crews.reduce((sum, { headcount }) => sum + (headcount ?? 0), 0);
  const uncounted = crews.filter(({ headcount }) => headcount === null).length;
  return `${people} ${where}${uncounted ? `, and ${plural(uncounted, "crew")} not counted` : ""}`;
}

export function onAirNote(board: Board): string {
  const crews = board.working.filter(({ air_since }) => air_since);
  return crews.length ? peopleIn(crews, "on air") : "";
}

export function onSceneNote(board: Board): string {
  // Of a unit that has left, the headcount is of whoever stayed behind.
  const crews = board.units.filter((unit) => isPresent(unit) || leftCommanderBehind(unit));
  const missed = crews.filter((unit) => missedPar(board, unit)).length;
  return `${peopleIn(crews, "on scene")}${missed ? `. ${plural(missed, "crew")} missed the last PAR` : ""}`;
}
