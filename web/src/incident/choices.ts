// The lists that the profile offers for this type of incident. A board kept by the first release has none.

import type { Schemas } from "../api/types";
import type { Board } from "./board";

export const sameName = (a?: string | null, b?: string | null) =>
  !!a && a.trim().toLowerCase() === b?.trim().toLowerCase();

export const offeredHere = <T extends { offered_at?: string[] | null }>(board: Board, listed: T[] = []) =>
  listed.filter(({ offered_at }) => offered_at?.includes(board.incident.type) ?? true);

export const tasksOf = ({ incident }: Pick<Board, "incident">): Schemas["TaskChoice"][] =>
  incident.tasks ?? [];

export const listedTask = (board: Pick<Board, "incident">, text: string) =>
  tasksOf(board).find(({ name, also }) => [name, ...also].some((one) => sameName(one, text)));

/** What this department calls a post, such as RIT, RIC or FAST. */
export const postName = (board: Pick<Board, "incident">, post: "rescue_crew" | "rehab") =>
  tasksOf(board).find(({ duty }) => duty === post)?.name ?? (post === "rehab" ? "Rehab" : "RIT");

/** The zones and collection points, where patients can be placed, in the board's order. */
export const patientPlaces = (board: Board) =>
  [...offeredHere(board, board.rules().places), ...Object.values(board.state.place)].filter(
    ({ name, kind }, index, all) => kind && all.findIndex((one) => sameName(one.name, name)) === index,
  );

/** Whether a place is in the warm or the hot zone. */
export function zoneOf(board: Board, place?: string | null): "warm" | "hot" | undefined {
  const kind = patientPlaces(board).find(({ name }) => sameName(name, place))?.kind;
  return kind === "hot_zone" ? "hot" : kind === "warm_zone" ? "warm" : undefined;
}
