// What the next tap on the board means. The top bar, the tiles and the bottom bar all follow it.

import { personalStore } from "../live/leaving";
import type { ClickHandler } from "../ui/parts";

export interface Selected {
  mode: "unit";
  unit: string;
  /** For a unit that is en route: whether it is given an order for later, instead of being marked on scene. */
  orderAhead?: boolean;
  /** Which half of an assignment has been tapped. The other half ends the selection. */
  gave?: "place" | "task";
}

/** In "mayday" the next tile is the crew in trouble. In "select" it is selected, though a PAR waits for it. */
type Selection = Selected | { mode: "mayday" } | { mode: "select" } | null;

// A selection that was forgotten would turn a later stray touch into an order.
const LAPSES_MS = 20_000;

export const selection = personalStore<Selection>(null);
export const clearSelection = () => selection.set(null);

/** The same handler, which also ends the selection. */
export const thenDone = (onClick: ClickHandler): ClickHandler =>
  onClick &&
  (() => {
    clearSelection();
    onClick();
  });

let lapse = 0;
selection.watch(() => {
  clearTimeout(lapse);
  if (selection.value && selection.value.mode !== "mayday")
    lapse = window.setTimeout(clearSelection, LAPSES_MS);
});
