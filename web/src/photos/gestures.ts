// Turns fingers and a mouse into panning and zooming.

import type { Point } from "./view";

const DOUBLE_TAP_MS = 350;
const TAP_PX = 30; // A gloved finger lands and lifts loosely.
const WHEEL_PX_TO_DOUBLE = 300;
const PX_IN_A_LINE = 30;

export interface Gestures {
  pan(by: Point): void;
  zoom(factor: number, around: Point): void;
  doubleTap(at: Point): void;
}

const apart = (a: Point, b: Point) => Math.hypot(a.x - b.x, a.y - b.y);

/** Listens until the function that it returns is called. Points are measured from the frame's middle. */
export function watchGestures(frame: HTMLElement, on: Gestures): () => void {
  const fingers = new Map<number, Point>();
  /** Where the one finger landed, for as long as it could still be a tap. */
  let landed: Point | null = null;
  let lastTap: (Point & { at: number }) | null = null;

  function pointOf({ clientX, clientY }: MouseEvent): Point {
    const { left, top, width, height } = frame.getBoundingClientRect();
    return { x: clientX - left - width / 2, y: clientY - top - height / 2 };
  }

  function down(event: PointerEvent): void {
    if (event.button) return;
    frame.setPointerCapture(event.pointerId);
    fingers.set(event.pointerId, pointOf(event));
    landed = fingers.size === 1 ? pointOf(event) : null;
  }

  function move(event: PointerEvent): void {
    const was = fingers.get(event.pointerId);
    if (!was) return;
    const now = pointOf(event);
    fingers.set(event.pointerId, now);
    if (landed && apart(landed, now) > TAP_PX) landed = null;
    const other = [...fingers.values()].find((finger) => finger !== now);
    if (other && apart(was, other))
      on.zoom(apart(now, other) / apart(was, other), { x: (was.x + other.x) / 2, y: (was.y + other.y) / 2 });
    on.pan({ x: (now.x - was.x) / fingers.size, y: (now.y - was.y) / fingers.size });
  }

  function up(event: PointerEvent): void {
    fingers.delete(event.pointerId);
    const tap = event.type === "pointerup" && landed ? { ...landed, at: event.timeStamp } : null;
    const isSecond = tap && lastTap && tap.at - lastTap.at < DOUBLE_TAP_MS && apart(tap, lastTap) < TAP_PX;
    if (isSecond) on.doubleTap(tap);
    [landed, lastTap] = [null, isSecond ? null : tap];
  }

  function wheel(event: WheelEvent): void {
    event.preventDefault();
    const pixels = event.deltaY * (event.deltaMode ? PX_IN_A_LINE : 1);
    on.zoom(2 ** (-pixels / WHEEL_PX_TO_DOUBLE), pointOf(event));
  }

  const listening = new AbortController();
  const options = { signal: listening.signal, passive: false };
  frame.addEventListener("pointerdown", down, options);
  frame.addEventListener("pointermove", move, options);
  frame.addEventListener("pointerup", up, options);
  frame.addEventListener("pointercancel", up, options);
  frame.addEventListener("wheel", wheel, options);
  return () => listening.abort();
}
