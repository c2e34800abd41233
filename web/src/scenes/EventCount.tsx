import "../styles/scenes.css";
import { useNow } from "../live/clock";
import { dotted, plural, timeAgo } from "../ui/format";
import { ColorCount, Tag } from "../ui/parts";
import { type EventTotal, type Share, spoken } from "./totals";

interface Props {
  event: Pick<EventTotal, "total" | "uncounted" | "scenes">;
  /** Anything more to say of one scene. */
  note?(scene: Share): string | undefined;
}

/** The MCI count for a whole event, and then each scene's share with its author and age (P4). */
export function EventCount({ event: { total, uncounted, scenes }, note }: Props) {
  const now = useNow();
  return (
    <div class="event-count">
      <h3>MCI count, all {scenes.length} scenes together</h3>
      {total && (
        <p class="color-counts">
          {(["red", "yellow", "green"] as const).map((color) => (
            <ColorCount key={color} color={color} count={total[color]} />
          ))}
        </p>
      )}
      {uncounted > 0 && (
        <Tag variant="warning">
          {total ? `Expect more: no count from ${plural(uncounted, "scene")}` : "No count yet"}
        </Tag>
      )}
      <ul>
        {scenes.map((scene) => (
          <li key={scene.incident}>
            <strong>{scene.address}:</strong> <span>{scene.count ? spoken(scene.count) : "unknown"}</span>
            <small>
              {dotted(
                scene.count && `${scene.count.by}, ${timeAgo(now - Date.parse(scene.count.at))}`,
                scene.closed && "scene closed",
                note?.(scene),
              )}
            </small>
          </li>
        ))}
      </ul>
    </div>
  );
}
