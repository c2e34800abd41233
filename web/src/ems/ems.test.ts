import { expect, test } from "vitest";
import type { Hospital, Patient } from "../api/types";
import type { Board } from "../incident/board";
import { lastKnown, withUnsent } from "./beds";
import { fit, lanesOf } from "./lanes";
import { adviseLoad } from "./loadAdvice";

const patient = (tag: string, category: Patient["category"], more: Partial<Patient> = {}) =>
  ({ tag, category, area: "CCP 1", age: null, assessments: [], ...more }) as Patient;

function advised(kind: "ambulance" | "bus" | "helicopter", queue: Patient[], yellowBeds?: number) {
  const scene = {
    queue,
    outOfReach: (area: string) => area === "Warm zone",
    load: { red: 1, yellow: 2, green: 3 },
  };
  const beds = yellowBeds === undefined ? null : { red: 0, yellow: yellowBeds, green: 0 };
  const { patients, reason } = adviseLoad(kind, scene, beds);
  return { tags: patients.map(({ tag }) => tag).join(" "), reason };
}

test("a red rides alone, and a bus takes only greens", () => {
  const queue = [
    patient("1", "red"),
    patient("2", "red"),
    ...["3", "4", "5", "6"].map((tag) => patient(tag, "green")),
  ];
  expect(advised("ambulance", queue).tags).toBe("1");
  expect(advised("bus", queue).tags).toBe("3 4 5 6");
  expect(advised("ambulance", queue.slice(2)).tags).toBe("3 4 5");
  expect(advised("helicopter", queue.slice(2)).tags).toBe("");
  expect(advised("ambulance", [patient("7", "black")]).tags).toBe("");
});

test("those who ride together are in one place, need one kind of hospital, and each have a bed", () => {
  const queue = [
    patient("1", "yellow"),
    patient("2", "yellow", { area: "CCP 2" }),
    patient("3", "yellow", { age: 6 }),
    patient("4", "yellow", { burns: true }),
    patient("5", "yellow"),
  ];
  expect([2, 1, -1].map((beds) => advised("ambulance", queue, beds).tags)).toEqual(["1 5", "1", "1"]);
});

test("a more urgent patient who is out of reach is passed over, and that is said", () => {
  expect(advised("ambulance", [patient("1", "red", { area: "Warm zone" }), patient("2", "yellow")])).toEqual({
    tags: "2",
    reason: "Longest-waiting yellow, at CCP 1. 1 patient must first be brought out of the warm or hot zone.",
  });
});

test("with no signal, a transport takes its bed once, and a diversion is still said", () => {
  const sent = { status: "en_route", hospital: "MERCY" } as const;
  const red = patient("1", "red", sent);
  const others = [
    patient("2", null, sent),
    patient("3", "yellow", sent),
    patient("4", "red", { hospital: "UNIV" }),
  ];
  const board = {
    state: { patient: { ...[red, ...others] } },
    notSent: [
      { action: "patient.load", fields: { tags: ["1", "2", "4"] } },
      { action: "patient.transport", fields: { tag: "1" } },
      { action: "patient.update", fields: { tag: "3" } },
    ],
  } as unknown as Board;
  const diversions = [{ service: "ed", until: new Date(60_000).toISOString() }];
  const mercy = { id: "MERCY", remaining: { red: 2, yellow: 4, green: 9 }, diversions } as Hospital;
  const shown = withUnsent(board, mercy);
  expect(shown.remaining).toEqual({ red: 0, yellow: 4, green: 9 });
  expect(lastKnown(shown, red, 0)).toBe("Last known: ON DIVERSION, no red beds");
  expect(lastKnown(mercy, red, 61_000)).toBe("Last known: 2 red beds");
  expect(lastKnown({ ...mercy, remaining: null }, red, 61_000)).toBe("Last known: no bed count");
});

test("every patient is in exactly one lane", () => {
  const queue = ["", "Gym", "ccp 2", "CCP 2", "gym"].map((area, n) => patient(`${n}`, "red", { area }));
  const lanes = lanesOf(queue, ["CCP 1", "CCP 2"]);
  expect(lanes.map(({ name, patients }) => [name.toLowerCase(), patients.length])).toEqual([
    ["ccp 2", 2],
    ["gym", 2],
    ["", 1],
  ]);
});

test("40 patients fit a small tablet however they are spread over up to nine places", () => {
  const panel = { width: 478, height: 420 };
  for (let lanes = 2; lanes <= 9; lanes++)
    for (let each = 1; each * (lanes - 1) < 40; each++) {
      const counts = [...Array(lanes - 1).fill(each), 40 - each * (lanes - 1)];
      expect(["lanes", "packed"], `${counts}`).toContain(fit(counts, panel).mode);
    }
  expect([[4], [120]].map((counts) => fit(counts, panel).mode)).toEqual(["rows", "overflow"]);
});
