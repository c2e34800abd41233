const twoDigits = (n: number) => String(n).padStart(2, "0");

/** Spells an enum value for people: "mutual_aid" becomes "Mutual aid". */
export function humanize(term: string): string {
  const text = term.replaceAll("_", " ");
  return term === "ems" ? "EMS" : text.charAt(0).toUpperCase() + text.slice(1);
}

export function stopwatch(ms: number): string {
  const s = Math.max(0, Math.floor(ms / 1000));
  const minutes = Math.floor(s / 60);
  return minutes < 60
    ? `${minutes}:${twoDigits(s % 60)}`
    : `${Math.floor(minutes / 60)}:${twoDigits(minutes % 60)}:${twoDigits(s % 60)}`;
}

export function timeAgo(ms: number): string {
  const minutes = Math.floor(ms / 60_000);
  return minutes < 1
    ? "just now"
    : minutes < 120
      ? `${minutes} min ago`
      : `${Math.floor(minutes / 60)} h ago`;
}

const formats = new Map<string, Intl.DateTimeFormat>();

export function timeOfDay(moment: string | number, timeZone?: string): string {
  const options = { hour: "2-digit", minute: "2-digit", hourCycle: "h23", timeZone } as const;
  const format = formats.get(timeZone ?? "") ?? new Intl.DateTimeFormat("en", options);
  formats.set(timeZone ?? "", format);
  return format.format(new Date(moment));
}

export const plural = (n: number, one: string, many = `${one}s`) => `${n} ${n === 1 ? one : many}`;

export const unsentEntries = (n: number) => plural(n, "unsent entry", "unsent entries");

/** Such as "2 engines" or "1 hazmat unit". */
export function unitsOfKind(n: number, kind: string): string {
  const needsNoun = ["brush", "hazmat", "police", "support", "other"].includes(kind);
  return plural(n, needsNoun ? `${kind} unit` : kind, kind === "bus" ? "buses" : undefined);
}

/** Sorts "Engine 2" before "Engine 10". */
export const compareLabels = new Intl.Collator("en", { numeric: true }).compare;

/** Sorts earliest first, and a missing time last. */
export const byTime = (a: string | null, b: string | null) =>
  (a ? Date.parse(a) : 9e15) - (b ? Date.parse(b) : 9e15);

/** Joins class names, leaving out those that a condition turned off. */
export const classes = (...names: (string | false | null | undefined)[]) => names.filter(Boolean).join(" ");

/** Joins the parts of a line of details, leaving out those that are missing. */
export const dotted = (...parts: (string | false | null | undefined)[]) => parts.filter(Boolean).join(" · ");

/** Such as "#26-0412". A board that an earlier release kept on the device has no number. */
export const numberOf = ({ number }: { number?: string | null }) => (number ? `#${number}` : "");
