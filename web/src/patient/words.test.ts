import { expect, test } from "vitest";
import type { Patient } from "../api/types";
import { ageAndSex, answerText, etaText, latestVitals } from "./words";

const NOON = Date.parse("2027-01-02T12:00:00Z");
const minutesOn = (minutes: number) => new Date(NOON + minutes * 60_000).toISOString();
const patient = (fields: object) => ({ age: null, sex: null, ...fields }) as Patient;

test("an ETA counts down, says when it is an estimate, and then says how late it is", () => {
  const etas = [8.5, 0, -12, -200].map((minutes) => etaText(patient({ eta: minutesOn(minutes) }), NOON));
  expect(etas).toEqual(["9 min", "Due", "12 min late", "3 h late"]);
  expect(etaText(patient({ eta: minutesOn(10), eta_estimated: true }), NOON)).toBe("~10 min");
});

test("an infant's age is not left out", () => {
  const said = [{ age: 61, sex: "male" }, { age: 0 }, { sex: "female" }, {}].map(patient).map(ageAndSex);
  expect(said).toEqual(["61 M", "Under 1 y/o", "F", ""]);
});

test("the latest vitals keep a zero, show the trend, and are as old as their oldest reading", () => {
  const vitals = [
    { at: minutesOn(-10), systolic: 110, diastolic: 70, pulse: 48, spo2: 97 },
    { at: minutesOn(-1), systolic: 60, pulse: 0 },
  ];
  expect(latestVitals(patient({ vitals }), "UTC")).toBe("BP 60↓, HR 0↓, SpO2 97% at 11:50");
});

test("a time from yesterday says how long ago it was", () => {
  const answer = (minutes: number) => ({
    key: "onset",
    label: "Onset",
    text: null,
    time: minutesOn(minutes),
  });
  const said = [-40, -25 * 60].map((minutes) => answerText(answer(minutes), "UTC", NOON));
  expect(said).toEqual(["11:20", "11:00 (25 h ago)"]);
});
