// Rescue task forces (RTFs). The server raises the warnings, and these put them on the tiles even with no signal.

import type { Unit } from "../api/types";
import { type Board, isPresent } from "../incident/board";
import { patientPlaces, zoneOf } from "../incident/choices";
import { coverWith } from "../incident/cover";
import { offerForm } from "../incident/forms";
import type { MenuItem } from "../ui/dialog";

export const taskForceName = ({ task_force }: Unit) => (task_force ? `RTF ${task_force}` : "");

export function taskForceMembers(board: Board, { task_force }: Unit): Unit[] {
  return task_force ? board.working.filter((unit) => unit.task_force === task_force) : [];
}

/** What is unsafe about where the crew is, if anything. */
export function dangerTo(board: Board, unit: Unit): "No cover" | "In hot zone" | null {
  const zone = !unit.police && isPresent(unit) && zoneOf(board, unit.place);
  const needsCover =
    board.rules().police_cover_types?.includes(board.incident.type) ||
    board.working.some(({ task_force }) => task_force);
  if (!zone || !needsCover) return null;
  if (zone === "hot") return "In hot zone";
  return coverWith(board.state, unit).length ? null : "No cover";
}

/** Offered wherever the board has a warm or a hot zone. */
export function formTaskForce(board: Board, unit: Unit): MenuItem {
  const zoned = patientPlaces(board).some(({ kind }) => kind !== "collection_point");
  return (
    zoned &&
    !unit.police &&
    unit.status === "on_scene" && [
      unit.task_force ? "Add cover" : "Form RTF",
      offerForm(board, "task_force.form", { unit: unit.id }),
    ]
  );
}

export const disbandTaskForce = (board: Board, unit: Unit): MenuItem =>
  !!unit.task_force && [
    `Disband ${taskForceName(unit)}`,
    board.offer("task_force.disband", { unit: unit.id }),
  ];
