import type { Board } from "../incident/board";
import { useNow } from "../live/clock";
import { dotted, timeAgo } from "../ui/format";
import { Tag } from "../ui/parts";
import { spoken, standingAlerts } from "./totals";

/** Which hospitals have patients arriving on their own, and whether anyone has heard (S5). */
export function RaisedAlerts({ board }: { board: Board }) {
  const now = useNow();
  return (
    <>
      {standingAlerts(board).map((alert) => (
        <div key={alert.id} class="raised-alert">
          <p>
            Arriving at {alert.hospital_name}:{" "}
            <strong>{alert.count ? spoken(alert.count) : "no count yet"}</strong>
            <small>
              {dotted(
                `${alert.by}, ${timeAgo(now - Date.parse(alert.updated_at))}`,
                alert.origin && `They came from ${alert.origin}`,
              )}
            </small>
          </p>
          <p class="tags">
            <Answer who="Dispatch" by={alert.dispatch_acknowledged_by} />
            <Answer who="EMS supervisor" by={alert.ems_acknowledged_by} />
          </p>
        </div>
      ))}
    </>
  );
}

const Answer = ({ who, by }: { who: string; by: string }) => (
  <Tag variant={by ? "done" : "warning"}>
    {who} {by ? "acknowledged" : "has not answered"}
  </Tag>
);
