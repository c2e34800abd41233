import { msSince, msUntil, useNow } from "../live/clock";
import { stopwatch } from "../ui/format";
import type { Board } from "./board";

export function Timer({ board, since }: { board: Board; since: string }) {
  useNow();
  return <span class="timer">{stopwatch(board.elapsed(since))}</span>;
}

/** For what goes on after the incident's own clock has stopped. */
export function RealTimer({ since }: { since: string }) {
  useNow();
  return <span class="timer">{stopwatch(msSince(since))}</span>;
}

export function Countdown({ to }: { to: string }) {
  useNow();
  return <span class="timer">{stopwatch(msUntil(to))}</span>;
}
