import { timeOfDay } from "../ui/format";

const DAY_MINUTES = 24 * 60;

const minutesOf = (time: string) => Number(time.slice(0, 2)) * 60 + Number(time.slice(3, 5));

/** The moment nearest to `near` at which the zone's clocks read `time`, so 23:58 is just before 00:03. */
export function nearestTime(time: string, near: number, timeZone: string): number {
  const step = (from: number) => {
    const ahead = minutesOf(time) - minutesOf(timeOfDay(from, timeZone));
    return from + (ahead - Math.round(ahead / DAY_MINUTES) * DAY_MINUTES) * 60_000;
  };
  // The first step is an hour out if the clocks changed in between.
  return step(step(near));
}
