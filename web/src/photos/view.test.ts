import { expect, test } from "vitest";
import { MIDDLE, panned, rotated, scaleOf, WHOLE, zoomed } from "./view";

const phone = { photo: { width: 4000, height: 2000 }, frame: { width: 400, height: 800 } };

test("a photo opens whole, and fits again when it is turned", () => {
  expect([WHOLE, rotated(WHOLE)].map((view) => scaleOf(view, phone))).toEqual([0.1, 0.2]);
});

test("what is under the fingers stays there", () => {
  const view = zoomed(WHOLE, 8, { x: 100, y: 20 }, phone);
  expect([(100 - view.x) / view.zoom, (20 - view.y) / view.zoom]).toEqual([100, 20]);
});

test("it zooms from the whole photo to four pixels for each of its own, and no further", () => {
  const closest = zoomed(WHOLE, 1000, MIDDLE, phone);
  expect(scaleOf(closest, phone)).toBe(4);
  expect(zoomed(panned(closest, { x: 500, y: 500 }, phone), 0, MIDDLE, phone)).toMatchObject({ zoom: 1 });
});

test("it cannot be dragged off the screen", () => {
  expect(panned({ ...WHOLE, zoom: 2 }, { x: 9000, y: 9000 }, phone)).toMatchObject({ x: 200, y: 0 });
});
