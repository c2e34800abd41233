import { expect, test, vi } from "vitest";
import { openTab, server, wait } from "../testing/device";
import type { Entry } from "./queue";

const refusal = (status: number, more = {}) =>
  Response.json({ code: "no", detail: "No.", ...more }, { status });

test("entries made with no signal go in order, once each, with the time that they were made", async () => {
  const tab = await openTab();
  server.online = false;
  const made = new Date().toISOString();
  const texts = Array.from({ length: 11 }, (_, n) => `note ${n}`);
  for (const text of texts) tab.note(text);
  await wait(60_000);
  server.online = true;
  await wait(2000);
  expect(server.requests.map(({ fields }) => fields)).toEqual(texts.map((text) => ({ text, at: made })));
  expect(tab.notes()).toEqual([]);
});

test("an entry that is sent at once leaves its time to the server", async () => {
  (await openTab()).note("now");
  await wait();
  expect(server.requests.map(({ fields }) => fields)).toEqual([{ text: "now" }]);
});

test("waiting entries are re-timed when the device learns that its clock was wrong", async () => {
  const tab = await openTab();
  server.online = false;
  tab.note("slow clock");
  const trueTime = Date.now() + 600_000;
  tab.setServerTime(trueTime / 1000);
  expect(tab.queue.value[0]?.fields.at).toBe(new Date(trueTime).toISOString());
});

test.each([401, 429, 503])(
  "HTTP %i holds the queue, which then goes on with the same key",
  async (status) => {
    const tab = await openTab();
    server.intercept = () => refusal(status);
    tab.note("first");
    tab.note("second");
    await wait(2000);
    const keys = new Set(server.requests.map(({ key }) => key));
    server.intercept = () => undefined;
    await wait(2000);
    expect(server.notes).toEqual(["first", "second"]);
    expect([...keys]).toEqual([server.applied[0]?.key]);
  },
);

test("a mayday does not wait behind a request that hangs", async () => {
  const tab = await openTab();
  server.intercept = ({ action }) => (action === "log.note" ? new Promise(() => {}) : undefined);
  tab.note("stuck");
  await wait();
  tab.enqueue(1, "mayday.declare", {}, () => false);
  await wait();
  expect(server.applied.map(({ action }) => action)).toEqual(["mayday.declare"]);
});

test("what follows a mayday waits until the server has it, and no longer", async () => {
  const tab = await openTab();
  let answer = (_: Response) => {};
  server.intercept = ({ action }) =>
    action === "mayday.declare" ? new Promise((resolve) => (answer = resolve)) : undefined;
  tab.enqueue(1, "mayday.declare", { ref: "ref-1" }, () => false);
  tab.enqueue(1, "mayday.deploy", { id: "ref-1", unit: "AFD/E3" }, () => false);
  await wait(2500);
  expect(server.requests.map(({ action }) => action)).toEqual(["mayday.declare"]);
  answer(Response.json({ seq: 9, text: "Done.", warnings: [] }));
  await wait();
  expect(server.applied.map(({ action }) => action)).toEqual(["mayday.deploy"]);
});

test("a fresh entry keeps its own time once a mayday has gone ahead of it", async () => {
  const tab = await openTab();
  let answer = (_: Response) => {};
  server.intercept = ({ fields }) =>
    fields.text === "slow" ? new Promise((resolve) => (answer = resolve)) : undefined;
  const at = new Date().toISOString();
  for (const text of ["slow", "behind"]) tab.note(text);
  await wait(500);
  tab.enqueue(1, "mayday.declare", {}, () => false);
  await wait();
  answer(Response.json({ seq: 9, text: "Done.", warnings: [] }));
  await wait();
  expect(server.applied.map(({ fields }) => fields)).toEqual([{}, { text: "behind", at }]);
});

test.each([
  ["a slow link", 2000, [2001, 2001, 3000]],
  ["a wrong clock", 600_000, [500, 1000, 3000]],
])("entries behind one that the server dated later stay in order: %s", async (_, lateMs, expected) => {
  const tab = await openTab();
  let answer = (_: Response) => {};
  server.intercept = ({ fields }) =>
    fields.text === "slow" ? new Promise((resolve) => (answer = resolve)) : undefined;
  const began = Date.now();
  tab.note("slow");
  for (const gapMs of [500, 500, 2000]) {
    await wait(gapMs);
    tab.note("behind");
  }
  await wait(2000);
  answer(Response.json({ seq: 9, at: new Date(began + lateMs), text: "Done.", warnings: [] }));
  await wait();
  expect(server.applied.map(({ fields }) => Date.parse(String(fields.at)) - began)).toEqual(expected);
});

test("an entry that the server fails on is retried at doubling waits, and the rest go on", async () => {
  const tab = await openTab();
  server.intercept = ({ fields }) => (fields.text === "bad" ? refusal(500) : undefined);
  tab.note("bad");
  tab.note("good");
  await wait();
  const failures = [];
  for (let tick = 0; tick < 7; tick++) {
    await wait(2000);
    failures.push(tab.queue.value[0]?.failures);
  }
  expect(server.notes).toEqual(["good"]);
  expect(failures).toEqual([2, 2, 3, 3, 3, 3, 4]);
});

test("a refused entry waits for its author, through a reload, and is retried under a new key", async () => {
  const first = await openTab();
  server.intercept = () => refusal(409, { question: true, confirm: "Go ahead" });
  first.note("doubtful");
  await wait(10_000);
  first.close();
  const tab = await openTab();
  const entry = tab.queue.value[0] as Entry;
  expect(entry).toMatchObject({ refused: "No.", question: { code: "no", confirm: "Go ahead" } });
  expect(server.requests).toHaveLength(1);

  server.intercept = () => undefined;
  tab.replace(entry, entry.action, tab.confirming(entry.fields, "no"));
  await wait();
  expect(server.applied.map(({ fields }) => fields)).toEqual([{ ...entry.fields, confirmed: ["no"] }]);
  expect(server.applied[0]?.key).not.toBe(entry.key);
});

test("a refusal that its author has seen is not kept", async () => {
  const tab = await openTab();
  const shown = vi.fn(() => true);
  server.intercept = () => refusal(409);
  tab.enqueue(1, "log.note", { text: "seen" }, shown);
  await wait();
  expect(shown).toHaveBeenCalledExactlyOnceWith(expect.objectContaining({ message: "No." }));
  expect(tab.notes()).toEqual([]);
});

test("a warning that nobody saw is kept, through a reload, until it is read", async () => {
  const first = await openTab();
  server.warnings = [{ code: "late", detail: "A newer entry stands." }];
  first.note("late");
  await wait();
  first.close();
  const tab = await openTab();
  expect(tab.sentWarnings.value).toMatchObject([{ text: "Done.", warnings: ["A newer entry stands."] }]);
  for (const warning of tab.sentWarnings.value) tab.discard(warning);
  await wait();
  expect((await openTab()).sentWarnings.value).toEqual([]);
});

test("two tabs share one queue, and neither loses nor doubles an entry", async () => {
  server.online = false;
  const [left, right] = [await openTab(), await openTab()];
  left.note("left");
  right.note("right");
  await vi.waitFor(() => expect([left.notes().length, right.notes().length]).toEqual([2, 2]));
  expect(left.notes()).toEqual(right.notes());
  server.online = true;
  await wait(2000);
  expect(server.notes.toSorted()).toEqual(["left", "right"]);
  expect([left.notes(), right.notes(), (await openTab()).notes()]).toEqual([[], [], []]);
});

test("a tab goes on showing an entry that another tab delivered, and nobody else's does", async () => {
  server.online = false;
  const [left, right, stranger] = [await openTab(), await openTab(), await openTab("medic2")];
  right.note("mine");
  await vi.waitFor(() => expect(left.notes()).toEqual(["mine"]));
  right.runQueue(async () => false)();
  server.online = true;
  await wait(2000);
  await vi.waitFor(() =>
    expect([right.notes(), right.delivered.value.map(({ seq }) => seq)]).toEqual([[], [1]]),
  );
  expect(stranger.delivered.value).toEqual([]);
});

test("an entry that is discarded in one tab is not sent by another", async () => {
  server.online = false;
  const [left, right] = [await openTab(), await openTab()];
  left.note("slip");
  await vi.waitFor(() => expect(right.notes()).toEqual(["slip"]));
  right.discard(right.queue.value[0] as Entry);
  await vi.waitFor(() => expect(left.notes()).toEqual([]));
  server.online = true;
  await wait(2000);
  expect(server.requests).toEqual([]);
});

test("an entry waits for its author, and the next person sees only a count", async () => {
  server.online = false;
  const author = await openTab("medic1");
  author.note("mine");
  await wait();
  author.close();
  server.online = true;
  const other = await openTab("medic10");
  expect([other.notes(), server.requests, await other.countOthersEntries()]).toEqual([[], [], 1]);
  other.close();
  await openTab("medic1");
  expect(server.notes).toEqual(["mine"]);
});
