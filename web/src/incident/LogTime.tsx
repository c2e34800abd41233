// When a log's entry happened: its corrected time, with the date once the incident has passed midnight.

import type { LogEvent } from "../api/types";
import { now } from "../live/clock";
import type { Board } from "./board";

type Moment = string | number;
type Timed = Pick<LogEvent, "seq" | "at">;

const dayFormats = new Map<string, Intl.DateTimeFormat>();

/** Such as "Mar 1", in the incident's time zone. */
export function dayOf({ incident: { timezone: timeZone } }: Board, moment: Moment): string {
  const format =
    dayFormats.get(timeZone) ??
    new Intl.DateTimeFormat("en-US", { month: "short", day: "numeric", timeZone });
  dayFormats.set(timeZone, format);
  return format.format(new Date(moment));
}

/** The moment's date, if the incident or the moment runs past the day that the incident was opened. */
function dayIfNeeded(board: Board, moment: Moment): string | undefined {
  const [first, day] = [dayOf(board, board.incident.opened_at), dayOf(board, moment)];
  return day !== first || dayOf(board, board.clock(now())) !== first ? day : undefined;
}

/** Such as "23:58", or "Mar 1 23:58" once the incident has passed midnight. */
export const datedTime = (board: Board, moment: Moment) =>
  [dayIfNeeded(board, moment), board.time(moment)].filter(Boolean).join(" ");

/** The entry's corrected time, or else its own. A board that an earlier release kept has no corrections. */
export const trueTime = (board: Board, { seq, at }: Timed) => board.state.time_correction?.[seq]?.at ?? at;

/** Such as "was 13:39", for an entry whose time has been corrected. */
export function formerTime(board: Board, event: Timed): string | undefined {
  const at = trueTime(board, event);
  if (Date.parse(at) === Date.parse(event.at)) return undefined;
  const sameDay = dayOf(board, at) === dayOf(board, event.at);
  return `was ${sameDay ? board.time(event.at) : datedTime(board, event.at)}`;
}

/** The time at the start of a log's line. An entry that is not sent yet has no `seq`. */
export function LogTime({ board, at, seq = 0 }: { board: Board; at: string; seq?: number }) {
  const moment = trueTime(board, { seq, at });
  const [day, was] = [dayIfNeeded(board, moment), formerTime(board, { seq, at })];
  return (
    <time class="log-time" dateTime={moment}>
      {day && <small>{day} </small>}
      {board.time(moment)}
      {was && <small class="was"> {was}</small>}
    </time>
  );
}
