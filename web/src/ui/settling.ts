// Knows which controls have only just appeared, moved or changed their meaning. `guard.ts` refuses those.

export const SETTLE_MS = 400;
const MOVED_PX = 12;
export const CONTROLS = "button:not([data-hold]), a[href], summary, input[type=checkbox], input[type=radio]";

interface Point {
  x: number;
  y: number;
}

interface ControlState {
  meaning: string;
  onScreen: Point;
  onPage: Point;
  /** When it last changed, and when it was last pressed. */
  since: number;
  pressed: number;
}

let controls = new Map<Element, ControlState>();
let timer = 0;

/**
 * A control's name, without the timers and small print that change while it stays the same thing. One whose
 * words do not say what a tap does, such as a crew's tile, says it in `data-meaning`.
 */
export function labelOf(control: Element): string {
  const box = control.closest("label") ?? control;
  const own = [...box.childNodes].filter((node) => node instanceof Text).map((node) => node.data);
  const stated = control.getAttribute("data-meaning") ?? control.ariaLabel;
  return stated ?? box.querySelector("strong")?.textContent ?? own.join("");
}

export const changedAt = (control: Element) => controls.get(control)?.since ?? 0;

export function isUnsettled(control: Element, at: number): boolean {
  const seen = controls.get(control);
  return !!seen && at < Math.max(seen.since, seen.pressed) + SETTLE_MS;
}

/** A control that has been pressed takes no second press until it has settled again. */
export function markPressed(control: Element, at: number): void {
  const seen = controls.get(control);
  if (seen) seen.pressed = at;
  updateAriaDisabled();
}

/** Tells screen readers and test tools to wait. No style follows it, so nothing flickers. */
function updateAriaDisabled(): void {
  const now = performance.now();
  let waiting = false;
  for (const control of controls.keys()) {
    const unsettled = isUnsettled(control, now);
    waiting ||= unsettled;
    if (unsettled !== (control.ariaDisabled === "true")) control.ariaDisabled = unsettled ? "true" : null;
  }
  clearTimeout(timer);
  if (waiting) timer = window.setTimeout(updateAriaDisabled, 25);
}

const apart = (a: Point, b: Point) => Math.hypot(a.x - b.x, a.y - b.y) > MOVED_PX;
const overlap = (a: DOMRect, b: DOMRect) =>
  a.left < b.right && b.left < a.right && a.top < b.bottom && b.top < a.bottom;

const plus = (a: Point, b: Point): Point => ({ x: a.x + b.x, y: a.y + b.y });

/** How far its contents are scrolled in all. Controls share most ancestors, so `known` reads each once. */
function scrollOf(element: Element | null, known: Map<Element, Point>): Point {
  if (!element) return { x: 0, y: 0 };
  const total =
    known.get(element) ??
    plus(scrollOf(element.parentElement, known), { x: element.scrollLeft, y: element.scrollTop });
  known.set(element, total);
  return total;
}

function measureControls(scrolling: boolean): void {
  const now = performance.now();
  const dialog = document.activeElement?.closest("dialog[open]") ?? document.querySelector("dialog[open]");
  const cover = dialog?.getBoundingClientRect();
  const before = controls;
  const scrolls = new Map<Element, Point>();
  controls = new Map();
  for (const control of document.querySelectorAll(CONTROLS)) {
    const box = control.getBoundingClientRect();
    // What is hidden is forgotten, so that it counts as new when it is uncovered.
    if (!box.width || (cover && !dialog?.contains(control) && overlap(box, cover))) {
      control.ariaDisabled = null;
      continue;
    }
    const onScreen = { x: box.x + box.width / 2, y: box.y + box.height / 2 };
    const onPage = plus(onScreen, scrollOf(control.parentElement, scrolls));
    const seen = { meaning: labelOf(control), onScreen, onPage };
    const last = before.get(control);
    // Scrolling is the user's own doing. It changes a control's place on the screen or on the page, not both.
    const moved = last && !scrolling && apart(last.onScreen, onScreen) && apart(last.onPage, seen.onPage);
    const same = last?.meaning === seen.meaning && !moved;
    controls.set(control, { ...seen, since: same ? last.since : now, pressed: last?.pressed ?? -SETTLE_MS });
  }
  updateAriaDisabled();
}

export function watchControls(): void {
  new MutationObserver(() => measureControls(false)).observe(document.body, {
    subtree: true,
    childList: true,
    characterData: true,
    attributeFilter: ["class", "open", "hidden", "aria-label", "data-meaning"],
  });
  for (const change of ["scroll", "resize"])
    addEventListener(change, () => measureControls(true), { capture: true, passive: true });
}
