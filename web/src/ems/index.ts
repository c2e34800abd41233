import { useEffect } from "preact/hooks";
import type { Board } from "../incident/board";
import { lazy } from "../ui/lazy";

const load = async () => (await import("./EmsBoard")).EmsBoard;

export const EmsBoard = lazy("The EMS board", load);

/** A page with no service worker keeps no code, so this fetches the board while there is still a signal. */
export function useEmsBoardAhead(board: Board | null): void {
  const likely = !!board && (!!board.command("ems") || board.units.some((unit) => unit.function === "ems"));
  useEffect(() => {
    if (likely) load().catch(() => {});
  }, [likely]);
}
