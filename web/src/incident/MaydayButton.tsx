import { useRef, useState } from "preact/hooks";
import { toast } from "../ui/toasts";
import { record } from "./actions";

const HOLD_MS = 900;

/** Guarded by a long press, with a finger or the space bar. */
export function MaydayButton({ incident }: { incident: number }) {
  const timer = useRef(0);
  const [held, setHeld] = useState(false);

  function start(): void {
    if (timer.current) return;
    setHeld(true);
    timer.current = window.setTimeout(() => {
      timer.current = -1;
      navigator.vibrate?.(400);
      record(incident, "mayday.declare", {});
    }, HOLD_MS);
  }

  function stop(): void {
    if (timer.current > 0) toast({ text: "Hold MAYDAY for a second to send it.", tone: "warning" });
    clearTimeout(timer.current);
    timer.current = 0;
    setHeld(false);
  }

  return (
    <button
      type="button"
      class={`mayday-button ${held ? "held" : ""}`}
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
      MAYDAY<small>hold</small>
    </button>
  );
}
