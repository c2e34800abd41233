import { expect, test } from "vitest";
import type { HospitalStatus } from "./feed";
import { silenceOf, standingOf, trafficOf } from "./standing";

const NOW = Date.parse("2027-01-02T14:00:00Z");
const inMinutes = (minutes: number) => new Date(NOW + minutes * 60_000).toISOString();
const hospital = (fields: object) =>
  ({ diversions: [], screen_on: true, inbound: 0, ...fields }) as unknown as HospitalStatus;

test("a hospital with no screen on, or a list with no signal, is never open", () => {
  const dark = hospital({ screen_on: false, screen_off_since: inMinutes(-125) });
  expect([standingOf(dark, true, NOW).label, silenceOf(dark, NOW)]).toEqual([
    "No report",
    "No screen on for 2 h",
  ]);
  expect(standingOf(hospital({}), false, NOW).label).toBe("Not live");
  expect(standingOf(hospital({}), true, NOW).label).toBe("Open");
});

test("a diversion counts for its own service, and ends when its time is up", () => {
  const stroke = hospital({ diversions: [{ service: "stroke", until: inMinutes(10) }] });
  expect(standingOf(stroke, true, NOW).label).toBe("Diverting stroke");
  expect(standingOf(stroke, false, NOW).label).toBe("Was diverting stroke");
  expect(standingOf(stroke, true, NOW, ["stemi"]).label).toBe("Open");
  expect(standingOf(stroke, true, NOW + 600_000).label).toBe("Open");
  const whole = hospital({ diversions: [{ service: "ed", until: inMinutes(10) }] });
  expect(standingOf(whole, true, NOW, ["stemi"]).label).toBe("Diverting");
});

test("the ambulances at the door are counted, with the longest wait", () => {
  const waiting = { ambulances_waiting: 3, longest_wait_since: inMinutes(-41) };
  expect(trafficOf(hospital(waiting), NOW)).toBe("3 ambulances waiting, longest 41 min");
  expect(trafficOf(hospital({ inbound: 1 }), NOW)).toBe("1 inbound, none waiting");
});
