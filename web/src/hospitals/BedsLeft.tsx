import { timeAgo } from "../ui/format";
import { ColorCount, Tag } from "../ui/parts";
import type { HospitalStatus } from "./feed";

const COLORS = ["red", "yellow", "green"] as const;

type Beds = NonNullable<HospitalStatus["beds"]>;

const isCurrent = ({ stale_at }: Beds, live: boolean, now: number) => live && Date.parse(stale_at) > now;

/** The beds that remain. An old count's remainder is not shown, since patients have also gone home (H3). */
export function BedsLeft({ beds, live, now }: { beds: Beds | null; live: boolean; now: number }) {
  if (!beds) return <Tag>No bed count</Tag>;
  if (!isCurrent(beds, live, now)) return <Tag>Old bed count</Tag>;
  return (
    <span class="color-counts">
      {COLORS.map((color) => (
        <ColorCount key={color} color={color} count={Math.max(0, beds.remaining[color])} />
      ))}
    </span>
  );
}

/** Who gave the count and when (P4), with whatever `BedsLeft` leaves out. */
export function sourceOf(beds: Beds, live: boolean, now: number): string {
  const who = `${beds.by}, ${timeAgo(now - Date.parse(beds.at))}`;
  if (!isCurrent(beds, live, now))
    return `Was ${COLORS.map((color) => `${beds.reported[color]} ${color}`).join(", ")}. ${who}`;
  const over = COLORS.filter((color) => beds.remaining[color] < 0);
  const excess = over.map((color) => `${-beds.remaining[color]} ${color}`).join(", ");
  return excess ? `Over capacity by ${excess}. ${who}` : who;
}
