import { expect, test } from "vitest";
import { nearestTime } from "./nearestTime";

test.each([
  ["13:34", "2026-03-01T21:39:20Z", "2026-03-01T21:34:20.000Z"],
  ["23:58", "2026-03-02T08:03:00Z", "2026-03-02T07:58:00.000Z"],
  ["00:03", "2026-03-02T07:58:00Z", "2026-03-02T08:03:00.000Z"],
  ["01:55", "2026-03-08T10:05:00Z", "2026-03-08T09:55:00.000Z"], // The clocks went forward at 02:00.
])("%s near %s is %s", (time, near, wanted) => {
  expect(new Date(nearestTime(time, Date.parse(near), "America/Los_Angeles")).toISOString()).toBe(wanted);
});
