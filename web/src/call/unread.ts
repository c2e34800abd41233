import type { Schemas } from "../api/types";
import type { Board } from "../incident/board";
import { personalStore } from "../live/leaving";
import { useStore } from "../live/store";
import { byTime } from "../ui/format";

export type CallNote = Schemas["CallNoteEntity"];

const read = personalStore<Record<string, true>>({});

export const markRead = (notes: CallNote[]) =>
  read.update(Object.fromEntries(notes.map(({ id }) => [id, true])));

export const newestFirst = (board: Board): CallNote[] =>
  Object.values(board.state.call_note).sort((a, b) => byTime(b.at, a.at) || Number(b.id) - Number(a.id));

/** Someone else's notes that this screen has not shown in full. */
export function useUnread(board: Board): CallNote[] {
  const seen = useStore(read);
  return newestFirst(board).filter(({ id, author }) => !seen[id] && author !== board.me.username);
}
