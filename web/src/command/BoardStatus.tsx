// The part of the bottom bar that the command board and the EMS board fill.

import type { Board } from "../incident/board";
import { RadioWords } from "../incident/Log";
import { openPars } from "../incident/pars";
import { useStore } from "../live/store";
import { Button } from "../ui/parts";
import { isTablet } from "./screen";
import { selection } from "./selection";
import { UndoButton } from "./UndoButton";

export function BoardStatus({ board, withTiles }: { board: Board; withTiles: boolean }) {
  if (!useStore(isTablet)) return null;
  return (
    <div class="board-status">
      <RadioWords board={board} />
      {withTiles && <ParHint board={board} />}
      <div class="board-undo-slot">
        <UndoButton board={board} />
      </div>
    </div>
  );
}

/** In a PAR a tap on a tile is that crew's answer. This is the way to do anything else with the crew. */
export function ParHint({ board }: { board: Board }) {
  const selecting = useStore(selection)?.mode === "select";
  if (!openPars(board).length || !board.inCharge) return null;
  return (
    <Button
      variant={selecting ? "primary" : "caution"}
      class="board-par-hint"
      data-meaning="Short count or new order"
      aria-pressed={selecting}
      // A second tap must not turn it off, or the next tile would be counted as all present.
      onClick={() => selection.set({ mode: "select" })}
    >
      {selecting ? "Now tap the crew" : "Short count or new order"}
    </Button>
  );
}
