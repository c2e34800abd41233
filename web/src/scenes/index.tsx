// What other screens use. The dialogs behind it are fetched when they are first opened.

import type { Patient } from "../api/types";
import type { Board } from "../incident/board";
import { type MenuItem, showDialog } from "../ui/dialog";
import { lazy } from "../ui/lazy";
import { eventOf, totalInWords } from "./totals";

const EventDialog = lazy("The event", async () => (await import("./EventDialog")).EventDialog);

export const showEvent = (board: Board) => showDialog(<EventDialog id={board.id} />);

/** The whole event's total in one line, at a scene of one. */
export function EventLine({ board }: { board: Board }) {
  const event = eventOf(board);
  if (!event) return null;
  return (
    <p class="estimate">
      All {event.scenes.length} scenes: <strong>{totalInWords(event)}</strong>
    </p>
  );
}

/** For a waiting patient's sheet: one button for each other scene that is open. */
export const moveToSceneItems = (board: Board, { tag, status }: Patient): MenuItem[] =>
  (eventOf(board)?.scenes ?? [])
    .filter(({ incident, closed }) => status === "on_scene" && incident !== board.id && !closed)
    .map(({ incident, address }) => [
      `Move to ${address}`,
      board.offer("patient.change_scene", { tag, other: incident }),
    ]);
