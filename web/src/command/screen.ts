import type { Board } from "../incident/board";
import { personalStore } from "../live/leaving";
import { Store, useStore } from "../live/store";
import { path } from "../shell/router";

// board-phone.css has the same limits.
const TABLET = matchMedia("(min-width: 700px) and (min-height: 560px)");

export const isTablet = new Store(TABLET.matches);
TABLET.addEventListener("change", () => isTablet.set(TABLET.matches));

/** The incident whose board opens with the size-up, because its author has just opened it from the scene. */
export const sizeUpNext = personalStore<number | null>(null);

/** Whether the board is showing this incident's alarms in its side column, so that they need no banner. */
export function useSideColumn(board: Board): boolean {
  const onBoard = useStore(path) === `/incidents/${board.id}/command` && board.inCharge;
  return useStore(isTablet) && onBoard;
}
