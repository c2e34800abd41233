// What other screens use of a call's details. The code behind it is fetched once there is something to show.

import { useState } from "preact/hooks";
import { showLive } from "../command/LiveDialog";
import type { Board } from "../incident/board";
import { lazy } from "../ui/lazy";

const load = () => import("./Call");
const NewNotes = lazy("The call notes", async () => (await load()).NewNotes);

export const CallPanel = lazy("The call's details", async () => (await load()).CallPanel);
export const CallButton = lazy("The call's details", async () => (await load()).CallButton);
export const showCall = (board: Board) => showLive(board, "Call details", CallPanel);

export const hasCallerOrNotes = ({ state }: Board) =>
  Object.keys({ ...state.call_note, ...state.caller }).length > 0;

export function hasCallDetails(board: Board): boolean {
  const { nature, place_name, cross_streets } = board.incident;
  return !!(nature || place_name || cross_streets) || hasCallerOrNotes(board);
}

/** Announces each note that comes while the incident is on the screen. */
export function NoteWatch({ board }: { board: Board }) {
  const ids = Object.keys(board.state.call_note);
  const [known] = useState(() => new Set(ids));
  return ids.length > 0 && <NewNotes board={board} known={known} />;
}
