import { expect, test } from "vitest";
import { diversionsAhead } from "./needs";
import type { Contact, Run } from "./run";
import { formerStandings, standingOf } from "./standing";

const AT = "2027-01-02T12:00:00Z";
const NOW = Date.parse(AT);
const SEEN = { acknowledged_at: AT, acknowledged_by: "Charge Nurse" };

const notice = (more: object = {}) => ({
  kind: "patient",
  hospital: "UNIV",
  status: "pending",
  created_at: AT,
  attempts: [],
  ...more,
});
const entry = (action: string, more: object = {}) => ({ action, fields: { at: AT }, ...more });

function run(more: object, hospital: Partial<Contact> = {}): Run {
  const contact = (code: string | null): Contact => ({
    code: code ?? "",
    name: code ?? "",
    phone: "",
    noScreen: false,
    diversions: [],
    ...hospital,
  });
  const sent = {
    patient: { hospital: "UNIV" },
    notices: [notice()],
    unsent: [],
    catchingUp: [],
    timezone: "UTC",
  };
  return { ...sent, contact, ...more } as unknown as Run;
}

test.each([
  ["Sent", { status: "delivered" }],
  ["Sent", { status: "delivered", attempts: [{ ok: false, at: AT }] }],
  ["Delivered", { attempts: [{ ok: true, at: AT }] }],
  ["Delivered", { displayed_at: AT }],
  ["NO ANSWER: CALL", { status: "unanswered", displayed_at: AT }],
  ["Seen by Charge Nurse", SEEN],
])("an alert is %s when its notice has %o", (headline, fields) => {
  expect(standingOf(run({ notices: [notice(fields)] }), NOW)?.headline).toBe(headline);
});

test("no screen or no signal means a call, unless the alert has been seen", () => {
  const headlines = [[notice()], [notice(SEEN)]].flatMap((notices) =>
    [run({ notices }, { noScreen: true }), run({ notices, offline: true })].map(
      (one) => standingOf(one, NOW)?.headline,
    ),
  );
  expect(headlines).toEqual([
    "NO SCREEN ON: CALL",
    "NO SIGNAL: CALL",
    "Seen by Charge Nurse",
    "Seen by Charge Nurse",
  ]);
});

test("neither an earlier acknowledgment nor an earlier phone call covers an upgrade", () => {
  const [upgrade, call] = [entry("patient.change_alert"), entry("patient.called_in")];
  const headline = (more: object, now = NOW) =>
    standingOf(run({ notices: [notice(SEEN)], ...more }), now)?.headline;
  expect(headline({ unsent: [upgrade] })).toBe("Sending…");
  expect(headline({ unsent: [upgrade] }, NOW + 4000)).toBe("NOT SENT: CALL");
  expect(headline({ unsent: [call, upgrade], offline: true })).toBe("NOT SENT: CALL");
  expect(headline({ unsent: [upgrade, call], offline: true })).toBe("Not sent");
  expect(headline({ catchingUp: [upgrade] })).toBe("Sent");
});

test("a call that stood a hospital down does not cover a later alert to it", () => {
  const notices = [notice(), notice({ kind: "cancellation", status: "unanswered" })];
  const headlines = [NOW + 1000, NOW - 1000].map(
    (calledOffAt) =>
      formerStandings(run({ patient: { hospital: "VALLEY" }, notices }, { calledOffAt }), NOW)[0]?.headline,
  );
  expect(headlines).toEqual(["Reached by phone", "NO ANSWER: CALL"]);
});

test("a crew on the road is told of a diversion that bears on its patient, and of no other", () => {
  const until = "2027-01-02T13:00:00Z";
  const told = (service: string, patient: object = {}, more: object = {}, now = NOW) =>
    diversionsAhead(
      run({ patient: { hospital: "UNIV", status: "en_route", alert: "stemi", ...patient }, ...more }, {
        diversions: [{ service, until, reason: "No beds" }],
      } as Partial<Contact>),
      now,
    );
  expect(told("stemi")).toEqual(["UNIV is diverting STEMI until 13:00 (No beds)."]);
  expect(told("ed", { alert: "general" })).toHaveLength(1);
  expect(told("stroke")).toEqual([]);
  expect(told("stemi", { arrived_at: AT })).toEqual([]);
  expect(told("stemi", {}, { drill: true })).toEqual([]);
  expect(told("stemi", {}, {}, Date.parse(until))).toEqual([]);
});
