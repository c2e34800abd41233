import type { Schemas } from "../api/types";
import { timeOfDay } from "../ui/format";

export const CHANNELS: Record<Schemas["Channel"], string> = { push: "Push", text: "Text", email: "Email" };

/** Such as "Sat, Jan 2 at 18:00". */
export function dayAndTime(moment: string): string {
  const day = new Date(moment).toLocaleDateString("en-US", {
    weekday: "short",
    month: "short",
    day: "numeric",
  });
  return `${day} at ${timeOfDay(moment)}`;
}

export const offDutyUntil = (until: string | null) =>
  `You are off duty until ${until ? dayAndTime(until) : "you come back"}.`;
