import { Banner } from "../alarms/Banner";
import type { Board } from "../incident/board";
import { Button, Drill, Strip } from "../ui/parts";
import { useAlarm } from "../ui/sound";
import { spoken, standingAlerts } from "./totals";

/** A hospital's own MCI alert. Dispatch and the EMS supervisors each hear it until one of theirs answers. */
export function RaisedAlarm({ board }: { board: Board }) {
  const answer = board.me.role === "dispatcher" ? "dispatch_acknowledged_by" : "ems_acknowledged_by";
  const alert = standingAlerts(board).find((one) => !one[answer]);
  const sounding = !!alert && board.open && board.may("mci.acknowledge");
  useAlarm(sounding, "notice");
  if (!sounding) return null;
  return (
    <Banner>
      <Strip
        variant="alarm"
        role="alert"
        actions={
          <Button key={alert.id} onClick={board.offer("mci.acknowledge", { id: alert.id })}>
            Acknowledge
          </Button>
        }
      >
        <Drill on={board.incident.drill} /> <strong>MCI alert from {alert.hospital_name}:</strong> patients
        are arriving on their own. {alert.count ? `${spoken(alert.count)}.` : "No count yet."}
        {alert.origin && ` They say that they came from ${alert.origin}.`}
      </Strip>
    </Banner>
  );
}
