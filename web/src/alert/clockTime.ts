import { nearestTime } from "../incident/nearestTime";

const HALF_DAY_MS = 12 * 3_600_000;
// A watch that runs a little fast does not mean yesterday.
const FAST_WATCH_MS = 3 * 60_000;

/** Three or four digits as a 24-hour time, such as "930" for "09:30". Null if they are not one. */
export function clockTime(digits: string): string | null {
  const [, hours, minutes] = /^([01]?\d|2[0-3])([0-5]\d)$/.exec(digits) ?? [];
  return hours ? `${hours.padStart(2, "0")}:${minutes}` : null;
}

/** When the zone's clocks last read `time`, or that many days before. */
export function lastTimeItWas(time: string, now: number, timezone: string, daysBack = 0): number {
  const minute = now - (now % 60_000);
  const middle = minute + FAST_WATCH_MS - HALF_DAY_MS;
  let moment = nearestTime(time, middle, timezone);
  for (let day = 0; day < daysBack; day++) moment = nearestTime(time, moment - 2 * HALF_DAY_MS, timezone);
  return Math.min(now, moment);
}
