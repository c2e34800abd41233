import { useNow } from "../live/clock";
import { stopwatch } from "../ui/format";
import type { Board } from "./board";

export function Timer({ board, since }: { board: Board; since: string }) {
  return <span class="timer">{stopwatch(board.clock(useNow()) - Date.parse(since))}</span>;
}

/** For what goes on after the incident's own clock has stopped. */
export function RealTimer({ since }: { since: string }) {
  return <span class="timer">{stopwatch(useNow() - Date.parse(since))}</span>;
}

export function Countdown({ to }: { to: string }) {
  return <span class="timer">{stopwatch(Date.parse(to) - useNow())}</span>;
}
