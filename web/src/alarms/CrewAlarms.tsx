import { useEffect, useRef } from "preact/hooks";
import type { Unit } from "../api/types";
import type { Board } from "../incident/board";
import { path } from "../shell/router";
import { Button, Drill, Strip } from "../ui/parts";
import { chime, useAlarm } from "../ui/sound";
import { toast } from "../ui/toasts";
import { AlarmBanner, useSounding } from "./AlarmBanner";
import { Banner } from "./Banner";

/** What this person's own crew is told: a dispatch, an assignment, a release or a message. */
export function CrewAlarms({ board }: { board: Board }) {
  const unit = board.myUnit;
  // Someone who was paged has the page's own alarm, which their answer ends.
  const own = board.state.callout_member[board.me.username];
  const paged = own && !own.tablet && !["off_duty", "stood_down"].includes(own.turnout);
  const dispatched = unit?.status === "dispatched" && !unit.responding_at && !paged;
  const orders = unit && ordersOf(board, unit);
  const announced = useRef(orders);
  const sounding = useSounding(`crew ${board.id}`, dispatched ? [`${unit.label} is dispatched.`] : []);
  useAlarm(!!unit?.message, "notice");
  useEffect(() => {
    const isNews = orders && orders !== announced.current;
    announced.current = orders;
    // Command needs no telling of the orders that it gives its own crew.
    if (!isNews || (board.holds("incident") && unit?.status === "on_scene" && !unit.reassigned_to)) return;
    // Nor does a crew, of what follows from its own alert.
    if (path.value.startsWith("/alerts/") && (unit?.status === "transporting" || !board.open)) return;
    chime();
    // The crew screen has them as its headline.
    if (path.value !== `/incidents/${board.id}/crew`)
      toast({ text: `${board.incident.drill ? "DRILL: " : ""}${orders}`, tone: "warning" });
  }, [orders]);
  return (
    <>
      <AlarmBanner board={board} sounding={sounding} />
      {unit?.message && (
        <Banner>
          <Strip
            key={unit.message}
            variant="warning"
            role="alert"
            actions={<Button onClick={() => board.tap("crew.heard", { unit: unit.id })}>Copy</Button>}
          >
            <Drill on={board.incident.drill} /> {unit.message}
          </Strip>
        </Banner>
      )}
    </>
  );
}

function ordersOf(
  board: Board,
  { label, status, task, place, position, reassigned_to }: Unit,
): string | null {
  if (reassigned_to) return `${label} is reassigned to ${reassigned_to}.`;
  if (status === "releasing" || status === "released") return `${label} is released.`;
  if (status === "cancelled") return `${label} is canceled.`;
  const assignment = new Set([task, place, board.state.position[position ?? ""]?.title].filter(Boolean));
  return assignment.size ? `${label} is assigned: ${[...assignment].join(", ")}.` : null;
}
