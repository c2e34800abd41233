import "../styles/scenes.css";
import type { Board } from "../incident/board";
import { useNow } from "../live/clock";
import { timeAgo } from "../ui/format";
import { Tag } from "../ui/parts";
import { spoken, standingAlerts } from "./totals";

/** Which hospitals have patients arriving on their own, and whether anyone has heard (S5). */
export function RaisedAlerts({ board, countIsShown }: { board: Board; countIsShown?: boolean }) {
  const now = useNow();
  const alerts = standingAlerts(board);
  // One hospital's count is then the incident's, and nobody must be led to add the two.
  const repeats = countIsShown && alerts.length === 1 && board.state.estimate.estimate?.from_hospitals;
  return (
    <>
      {alerts.map((alert) => (
        <div key={alert.id} class="raised-alert">
          {!repeats && (
            <p>
              {alert.hospital_name} reports{" "}
              <strong>{alert.count ? spoken(alert.count) : "no count yet"}</strong>
              <small>
                {alert.by}, {timeAgo(now - Date.parse(alert.updated_at))}
              </small>
            </p>
          )}
          {alert.origin && <p>They say that they came from {alert.origin}.</p>}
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
