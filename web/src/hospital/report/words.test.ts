import { expect, test } from "vitest";
import { inMinutes, inSeconds, scaleTop, startOfLast } from "./words";

test("a period ends on the hospital's today, wherever the reader is", () => {
  const evening = Date.parse("2026-03-01T03:00:00Z");
  expect(startOfLast(1, evening, "America/Chicago")).toBe("2026-02-28");
  expect(startOfLast(7, evening, "UTC")).toBe("2026-02-23");
});

test("a time that was not measured is not zero", () => {
  expect([inSeconds(null), inSeconds(0), inSeconds(119.6), inMinutes(null)]).toEqual([
    "None timed",
    "0 s",
    "2 min 0 s",
    "None timed",
  ]);
});

test("a scale holds its largest value", () => {
  expect([0, 1, 3, 30, 47.5, 210].map(scaleTop)).toEqual([2, 2, 4, 40, 60, 400]);
});
