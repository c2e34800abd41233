import { showEvacuation } from "../command/EvacuationDialog";
import { useSideColumn } from "../command/screen";
import type { Board } from "../incident/board";
import { MaydayButton } from "../incident/MaydayButton";
import { isMayday } from "../live/queue";
import { dotted } from "../ui/format";
import { Button, Drill, Facts, Strip } from "../ui/parts";
import { useAlarm } from "../ui/sound";
import { Takeover } from "../ui/Takeover";
import { Banner } from "./Banner";
import { maydayStatus } from "./MaydayAlarm";
import { rankOf } from "./ranks";

export function EvacuationAlarm({ board }: { board: Board }) {
  const order = board.evacuation;
  const mine = board.unitToAnswerFor?.id ?? "";
  // An acknowledgment of an earlier order does not answer this one.
  const answered = board.pendingEntry("evacuation.acknowledge", mine)?.fields.evacuation === order?.id;
  const unacknowledged = !!order?.outstanding.includes(mine) && !answered;
  const inSideColumn = useSideColumn(board);
  // Command needs its board now, and needs no telling of its own order.
  const ownOrder = board.inCharge && order?.by === board.me.name;
  useAlarm(unacknowledged && !ownOrder, "emergency");
  if (!order) return null;
  const acknowledge = (unit: string) => board.offer("evacuation.acknowledge", { unit, evacuation: order.id });
  const others = board.inCharge && !inSideColumn ? order.outstanding.filter((unit) => unit !== mine) : [];
  return (
    <>
      <Banner>
        <Strip
          variant="alarm"
          role="alert"
          actions={
            <>
              {unacknowledged && inSideColumn && !ownOrder && (
                <Button onClick={acknowledge(mine)}>Copy</Button>
              )}
              {others.slice(0, 6).map((unit) => (
                <Button key={order.id + unit} onClick={acknowledge(unit)}>
                  {board.label(unit)} copied
                </Button>
              ))}
              <Button variant="caution" onClick={board.inCharge ? () => showEvacuation(board) : undefined}>
                {order.outstanding.length ? "Answers" : "Lift…"}
              </Button>
            </>
          }
        >
          <Drill on={board.incident.drill} /> <strong>EVACUATE</strong>{" "}
          {dotted(
            !inSideColumn && board.name,
            order.reason,
            order.outstanding.length
              ? `${order.outstanding.length} yet to acknowledge`
              : "every crew has acknowledged",
          )}
          {others.length > 0 && ". Tap each crew as it answers by radio:"}
          {board.notSent.some(({ action }) => action === "evacuation.acknowledge") &&
            ". The acknowledgment from this device is not sent. Use the radio."}
        </Strip>
      </Banner>
      {unacknowledged && !inSideColumn && !ownOrder && (
        <Takeover key={order.id} label="Evacuate" rank={rankOf(board, "evacuation")}>
          <header>
            <h2 class="order">
              <Drill on={board.incident.drill} /> EVACUATE
            </h2>
          </header>
          <Facts of={{ Location: board.incident.address, Reason: order.reason, "Ordered by": order.by }} />
          <Button size="big" onClick={acknowledge(mine)}>
            We are getting out
          </Button>
          <MaydayFromInside board={board} unit={mine} />
        </Takeover>
      )}
    </>
  );
}

/** The order covers the top bar, and a crew that cannot get out must still be able to say so. */
function MaydayFromInside({ board, unit }: { board: Board; unit: string }) {
  const own = board.openMaydays.find((one) => one.unit === unit);
  return (
    <>
      <MaydayButton incident={board.id} />
      <p role="status">
        {board.notSent.some(isMayday)
          ? "MAYDAY NOT SENT: USE THE RADIO"
          : own && `Your mayday is in. ${maydayStatus(board, own)}`}
      </p>
    </>
  );
}
