// Where a photo lies in the viewer. Points are measured in pixels from the middle of the frame.

export interface Size {
  width: number;
  height: number;
}

export interface Point {
  x: number;
  y: number;
}

/** `x` and `y` place the photo's middle. At a `zoom` of 1, the whole photo just fits. */
export interface View extends Point {
  zoom: number;
  quarterTurns: number;
}

export interface Layout {
  photo: Size;
  frame: Size;
}

export const MIDDLE: Point = { x: 0, y: 0 };
export const WHOLE: View = { ...MIDDLE, zoom: 1, quarterTurns: 0 };

// Any photo zooms until each of its pixels is this wide, and a small one by at least this much.
const MOST_MAGNIFIED = 4;

const within = (value: number, lowest: number, highest: number) => Math.min(highest, Math.max(lowest, value));

const turned = ({ width, height }: Size, { quarterTurns }: View): Size =>
  quarterTurns % 2 ? { width: height, height: width } : { width, height };

/** The screen's pixels for each of the photo's. */
export function scaleOf(view: View, { photo, frame }: Layout): number {
  const { width, height } = turned(photo, view);
  return view.zoom * Math.min(frame.width / width, frame.height / height);
}

/** Moves it, but never so far that an edge comes inside the frame. */
export function panned(view: View, by: Point, layout: Layout): View {
  const scale = scaleOf(view, layout);
  const { width, height } = turned(layout.photo, view);
  const spareX = Math.max(0, (width * scale - layout.frame.width) / 2);
  const spareY = Math.max(0, (height * scale - layout.frame.height) / 2);
  return { ...view, x: within(view.x + by.x, -spareX, spareX), y: within(view.y + by.y, -spareY, spareY) };
}

/** What lies at `around` stays there. */
export function zoomed(view: View, factor: number, around: Point, layout: Layout): View {
  const most = MOST_MAGNIFIED / Math.min(1, scaleOf({ ...view, zoom: 1 }, layout));
  const zoom = within(view.zoom * factor, 1, most);
  const growth = zoom / view.zoom - 1;
  return panned(
    { ...view, zoom },
    { x: (view.x - around.x) * growth, y: (view.y - around.y) * growth },
    layout,
  );
}

export const rotated = ({ quarterTurns }: View): View => ({ ...WHOLE, quarterTurns: (quarterTurns + 1) % 4 });
