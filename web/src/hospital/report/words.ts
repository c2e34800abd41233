import type { Schemas } from "../../api/types";

export type Report = Schemas["HospitalReport"];
export type Figures = Schemas["PeriodFigures"];

/** A time that was not measured is never written as zero (P4). */
const NONE = "None timed";

export const inMinutes = (minutes: number | null) => (minutes === null ? NONE : `${minutes} min`);

export function inSeconds(seconds: number | null): string {
  if (seconds === null) return NONE;
  const whole = Math.round(seconds);
  return whole < 60 ? `${whole} s` : `${Math.floor(whole / 60)} min ${whole % 60} s`;
}

// A date from the server is already the hospital's own, so no zone may move it.
const DAY = new Intl.DateTimeFormat("en", { month: "short", day: "numeric", timeZone: "UTC" });
const DATE = new Intl.DateTimeFormat("en", { dateStyle: "medium", timeZone: "UTC" });

export const dayOf = (date: string) => DAY.format(new Date(date));
export const daysOf = ({ first, last }: Figures) => DAY.formatRange(new Date(first), new Date(last));
export const datesOf = ({ first, last }: Figures) => DATE.formatRange(new Date(first), new Date(last));

/** The first day of a period of this many days that ends today, at the hospital. */
export function startOfLast(days: number, now: number, timeZone: string): string {
  const parts = new Intl.DateTimeFormat("en", { timeZone }).formatToParts(now);
  const part = (type: string) => Number(parts.find((one) => one.type === type)?.value);
  return new Date(Date.UTC(part("year"), part("month") - 1, part("day") - days + 1))
    .toISOString()
    .slice(0, 10);
}

/** The top of a chart's scale: a round number, at or above the largest value, whose half is whole. */
export function scaleTop(largest: number): number {
  const step = 10 ** Math.floor(Math.log10(Math.max(largest / 2, 1)));
  return 2 * step * Math.max(1, Math.ceil(largest / 2 / step));
}
