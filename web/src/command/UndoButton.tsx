import { takeBack, undo } from "../incident/actions";
import type { Board } from "../incident/board";
import { describeEntry } from "../incident/describeEntry";
import { isEmergency } from "../live/declarations";
import { useSignalLost } from "../live/outages";
import { Button } from "../ui/parts";

/** It names what it will take back. With no signal, that is the latest entry that is still on this device. */
export function UndoButton({ board }: { board: Board }) {
  const offline = useSignalLost();
  const unsent = board.notSent.at(-1);
  // Whoever has just slipped must not undo something older by mistake. The log can still reach that.
  const event = board.undoable === board.latestEntry ? board.undoable : undefined;
  const [text, onClick] = unsent
    ? [describeEntry(unsent), offline && !isEmergency(unsent.action) ? () => takeBack(unsent) : undefined]
    : [event?.text, event && (() => undo(board.id, event.seq, board.seq))];
  return (
    <Button icon="undo" class="board-undo" aria-label={`Undo: ${text}`} onClick={onClick}>
      <span>
        Undo <small>{text}</small>
      </span>
    </Button>
  );
}
