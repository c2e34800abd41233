import { expect, test } from "vitest";
import { clockTime, lastTimeItWas } from "./clockTime";
import { doubtsAbout, type Readings } from "./readings";

test("three or four digits are a time only on the 24-hour clock", () => {
  const typed = ["930", "0005", "2359", "2400", "1260", "12", ""];
  expect(typed.map(clockTime)).toEqual(["09:30", "00:05", "23:59", null, null, null, null]);
});

test.each([
  ["00:05", 0, "2027-01-02T08:05:00.000Z"],
  ["22:00", 0, "2027-01-02T06:00:00.000Z"],
  ["22:00", 1, "2027-01-01T06:00:00.000Z"],
  ["00:30", 0, "2027-01-01T08:30:00.000Z"],
  ["00:11", 0, "2027-01-02T08:10:20.000Z"],
])("at 00:10 in California, %s and %i days back is %s", (time, daysBack, moment) => {
  const now = Date.parse("2027-01-02T08:10:20Z");
  expect(new Date(lastTimeItWas(time, now, "America/Los_Angeles", daysBack)).toISOString()).toBe(moment);
});

test("only an impossible reading is questioned", () => {
  const vitals = [
    { key: "systolic", label: "Systolic", unit: "mmHg", least: 0, most: 320, decimals: false },
    { key: "gcs", label: "GCS", unit: "", least: 3, most: 15, decimals: false },
  ];
  const sets: Readings[] = [
    { systolic: 60 },
    { systolic: 0, diastolic: 0 },
    { gcs: 2 },
    { systolic: 80, diastolic: 120 },
  ];
  expect(sets.map((readings) => doubtsAbout(readings, vitals).length)).toEqual([0, 0, 1, 1]);
});
