import { expect, test } from "vitest";
import { openTab, server, wait } from "../testing/device";

const STEMI = { kind: "stemi", hospital: "UNIV", unit: "AEMS/M1", eta_minutes: 5 } as const;
const SENT = { incident: 7, tag: "Anchor 1", patient: "31", seq: 2, warnings: [] };
const MINUTE_MS = 60_000;

const alerts = () => server.requests.filter(({ action }) => action === "alerts");
const applied = () => server.applied.map(({ action, fields }) => [action, fields.tag]);

/** A device with no signal that holds an alert and a set of vitals. */
async function inDeadZone() {
  const tab = await openTab();
  server.online = false;
  server.intercept = ({ action }) => (action === "alerts" ? Response.json(SENT, { status: 201 }) : undefined);
  const name = tab.enqueue(0, "patient.alert", STEMI, () => false);
  tab.enqueue(0, "patient.vitals", { tag: name, pulse: 48 }, () => false);
  await wait();
  return { tab, name };
}

async function signalReturns(): Promise<void> {
  server.online = true;
  await wait(2000);
}

test("an alert outlasts a reload, goes once with its own time, and is followed by its vitals", async () => {
  const at = new Date().toISOString();
  const { tab, name } = await inDeadZone();
  tab.close();
  const reloaded = await openTab();
  await wait(MINUTE_MS);
  await signalReturns();
  expect(alerts().map(({ fields }) => fields)).toEqual([{ ...STEMI, at }]);
  // A keypad that was opened before the alert went still holds the alert's name.
  reloaded.enqueue(0, "patient.update", { tag: name, age: 61 }, () => false);
  await wait();
  expect(applied()).toEqual([
    ["patient.vitals", "Anchor 1"],
    ["patient.update", "Anchor 1"],
  ]);
  expect(reloaded.delivered.value.map(({ incident }) => incident)).toEqual([7, 7, 7]);
});

test("an old alert waits for its author, holds up nothing else, and then goes with the same key", async () => {
  const { tab } = await inDeadZone();
  const key = tab.queue.value[0]?.key;
  tab.note("later");
  await wait(16 * MINUTE_MS);
  await signalReturns();
  expect(server.requests.map(({ action }) => action)).toEqual(["log.note"]);
  for (const entry of tab.queue.value) if (entry.refused) tab.retry(entry);
  await wait(2000);
  expect(alerts().map((sent) => sent.key)).toEqual([key]);
  expect(tab.queue.value).toEqual([]);
});

test("a newer ETA keeps an alert fresh", async () => {
  const { tab, name } = await inDeadZone();
  tab.enqueue(0, "patient.eta", { tag: name, eta_minutes: 30 }, () => false);
  await wait(16 * MINUTE_MS);
  await signalReturns();
  expect(alerts()).toHaveLength(1);
});

test("an alert whose patient has been handed over is not sent by itself", async () => {
  const { tab, name } = await inDeadZone();
  tab.enqueue(0, "patient.hand_over", { tag: name }, () => false);
  await signalReturns();
  expect([server.requests, tab.queue.value[0]?.overdue]).toEqual([[], "held"]);
});

test("what follows a refused alert waits with it, and is discarded with it", async () => {
  const { tab } = await inDeadZone();
  server.intercept = () => Response.json({ code: "already_alerted", detail: "Another?" }, { status: 409 });
  await signalReturns();
  expect([server.requests.length, tab.queue.value.length]).toEqual([1, 2]);
  for (const alert of tab.queue.value.filter(tab.isAlert)) tab.discard(alert);
  expect(tab.queue.value).toEqual([]);
});
