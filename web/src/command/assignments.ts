// What a tap on a place or a task sends. Each says outright whether the crew is inside, so nothing is guessed.

import type { Given, Position, Unit } from "../api/types";
import type { Board } from "../incident/board";
import { sameName } from "../incident/choices";
import { type Box, isPost, type Side } from "./places";

export type Assignment = Omit<Given<"unit.assign">, "unit">;

/** Stands in for "Rehab" or "RIT" between the tap on a place and the tap on a task. */
const NO_TASK_YET = "Assigned";

/** A new supervisor changes nothing else, unless the position is staging or rehab. */
export const reportTo = ({ id, title, kind }: Position): Assignment =>
  kind === "staging" || kind === "rehab"
    ? { position: id, task: title, duty: kind, place: "" }
    : { position: id };

const dutyOn = (side: Side | undefined, staysOnAir: boolean): Assignment =>
  side === "inside" ? { duty: "interior" } : { duty: "work", ...(staysOnAir && { on_air: true }) };

/** A crew that goes to work no longer reports to staging or rehab. The server finds its place's supervisor. */
const leavingPost = (board: Board, { position }: Unit): Assignment =>
  isPost(board.state.position[position ?? ""]?.kind) ? { position: "" } : {};

/** Only a move to an outside place reports the crew out, and so stops its air clock (S2). */
export function moveTo(board: Board, unit: Unit, box: Box): Assignment {
  if (box.post) return { task: box.name, duty: box.post, place: "", position: "" };
  return {
    place: box.name,
    ...(isPost(unit.duty) && { task: NO_TASK_YET }),
    ...dutyOn(box.side, box.side === "either" && !!unit.air_since),
    ...leavingPost(board, unit),
  };
}

/** The crew's place decides its duty. With no place, the profile's duty for the task stands. */
export function giveTask(board: Board, unit: Unit, task: string, boxes: Box[]): Assignment {
  const box = boxes.find(({ name, post }) => !post && sameName(name, unit.place));
  return { task, ...(box && dutyOn(box.side, !!unit.air_since)), ...leavingPost(board, unit) };
}
