import { useEffect, useRef, useState } from "preact/hooks";
import { overview } from "../live/overview";
import { isEntryOf, isMayday, queue } from "../live/queue";
import { signedIn } from "../shell/session";
import { dismiss, toast } from "../ui/toasts";
import { record } from "./actions";
import { useBoard } from "./board";
import { bringsMe } from "./unsent/units";

const HOLD_MS = 900;
const HINT = { text: "Hold MAYDAY for a second to send it.", tone: "warning" } as const;

/** A mayday overtakes the queue, so the server may not know yet which unit its author came with. */
const unitOfQueuedArrival = (id: number) =>
  queue.value
    .filter(isEntryOf("unit.arrive"))
    .findLast(({ incident, fields }) => incident === id && bringsMe(fields, signedIn().me))?.fields.unit;

/** A second copy would reach command as a second crew in trouble. */
const isWaiting = (incident: number, unit?: string) =>
  queue.value.some(
    (entry) => isMayday(entry) && entry.incident === incident && entry.fields.unit === unit && !entry.refused,
  );

/** A long press, with a finger or the space bar, is this person's own mayday. `onTap` is for one heard by radio. */
export function MaydayButton({ incident, onTap }: { incident: number; onTap?(): void }) {
  const timer = useRef(0);
  const [held, setHeld] = useState(false);
  const { board } = useBoard(incident);
  const drill = (board?.incident ?? overview.value?.incidents.find(({ id }) => id === incident))?.drill;
  useEffect(() => () => clearTimeout(timer.current), []);

  function start(): void {
    if (timer.current) return;
    setHeld(true);
    timer.current = window.setTimeout(() => {
      timer.current = -1;
      navigator.vibrate?.(400);
      dismiss(HINT);
      const unit = unitOfQueuedArrival(incident);
      if (isWaiting(incident, unit))
        toast({ text: "Your mayday will be sent as soon as there is a signal.", tone: "warning" });
      else record(incident, "mayday.declare", { unit, seen: board?.seq });
    }, HOLD_MS);
  }

  function stop(): void {
    if (timer.current > 0) (onTap ?? (() => toast(HINT)))();
    clearTimeout(timer.current);
    timer.current = 0;
    setHeld(false);
  }

  return (
    <button
      type="button"
      class={`mayday-button ${held ? "held" : ""} ${drill ? "drill" : ""}`}
      data-hold
      onPointerDown={(event) => {
        event.currentTarget.setPointerCapture(event.pointerId); // A gloved finger slides.
        start();
      }}
      onPointerUp={stop}
      onPointerCancel={stop}
      onKeyDown={(event) => [" ", "Enter"].includes(event.key) && start()}
      onKeyUp={stop}
      onBlur={stop}
      onContextMenu={(event) => event.preventDefault()}
    >
      MAYDAY
      {(drill || !onTap) && <small>{[drill && "DRILL", !onTap && "hold"].filter(Boolean).join(": ")}</small>}
    </button>
  );
}
