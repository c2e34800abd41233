// Who is close to a crew in trouble, and who is ready to go in.

import type { Mayday, Unit } from "../api/types";
import type { Board } from "../incident/board";
import { sameName } from "../incident/choices";
import { type Layout, rolesOf } from "./places";

const MOST_NEAREST = 3;
const FIRE_CREWS: Unit["kind"][] = ["engine", "ladder", "rescue", "hazmat", "brush", "boat", "other"];

/** Those in the crew's own place come first, then those in the places next to it in the same area. */
export function nearestCrews(board: Board, { areas }: Layout, mayday: Mayday): Unit[] {
  const isThere = ({ name }: { name: string }) => sameName(name, mayday.place);
  const boxes = areas.find((area) => area.boxes.some(isThere))?.boxes ?? [];
  const there = boxes.findIndex(isThere);
  const byDistance = boxes
    .map((box, index) => ({ box, distance: Math.abs(index - there) }))
    .sort((a, b) => a.distance - b.distance)
    .flatMap(({ box }) => (box.post ? [] : box.units));
  const inside = board.working.filter(({ inside }) => inside);
  return [...new Set([...byDistance, ...inside])]
    .filter(({ id }) => !board.inMayday(id) && !mayday.deployed.some(({ unit }) => unit === id))
    .slice(0, MOST_NEAREST);
}

const ready = (board: Board) =>
  board.units.filter(
    ({ id, status, duty_unsure }) => status === "on_scene" && !duty_unsure && !board.inMayday(id),
  );

/** The crew that has been on deck longest. */
export const onDeck = (board: Board): Unit | undefined =>
  ready(board)
    .filter(({ duty }) => duty === "on_deck")
    .sort((a, b) => Date.parse(a.task_since ?? "") - Date.parse(b.task_since ?? ""))[0];

export const standingRit = (board: Board): Unit | undefined =>
  ready(board).find(({ duty }) => duty === "rescue_crew");

/** Fire crews of two or more with nothing else to do: on deck first, then staging, then unassigned. */
export function freeCrews(board: Board): Unit[] {
  const crews = ready(board).filter(
    (unit) => FIRE_CREWS.includes(unit.kind) && (unit.headcount ?? 0) >= 2 && !rolesOf(board, unit).length,
  );
  return ["on_deck", "staging", null].flatMap((duty) => crews.filter((unit) => unit.duty === duty));
}
