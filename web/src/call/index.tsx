// What other screens use of a call's details. The code behind it is fetched once there is something to show.

import { useState } from "preact/hooks";
import { showLive } from "../command/LiveDialog";
import type { Board } from "../incident/board";
import { lazy } from "../ui/lazy";

const part = (name: "CallPanel" | "CallButton") =>
  lazy("The call's details", async () => (await import("./Call"))[name]);
const NewNotes = lazy("The call notes", async () => (await import("./Call")).NewNotes);

export const CallPanel = part("CallPanel");
export const CallButton = part("CallButton");
export const showCall = (board: Board) => showLive(board, "Call details", CallPanel);

export const hasCallDetails = ({ incident, state }: Board) =>
  !!(incident.nature || incident.place_name || incident.cross_streets) ||
  Object.keys({ ...state.call_note, ...state.caller }).length > 0;

/** Announces each note that comes while the incident is on the screen. */
export function NoteWatch({ board }: { board: Board }) {
  const ids = Object.keys(board.state.call_note);
  const [known] = useState(() => new Set(ids));
  return ids.length > 0 && <NewNotes board={board} known={known} />;
}
