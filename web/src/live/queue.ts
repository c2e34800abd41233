// Observations wait here until the server has them. They go in order, once each, with the time they were made.

import { NoAnswer, newKey, Refusal, request } from "../api/http";
import type { Action, Done, Fields } from "../api/types";
import { now } from "./clock";
import { forget, keep, namesFrom, recall } from "./device";
import { Store } from "./store";

const RETRY_MS = 2000;
const FRESH_MS = 1500;
const OBSERVATIONS: ReadonlySet<Action> = new Set<Action>([
  "patient.triage",
  "patient.update",
  "patient.move",
  "patient.transport",
  "patient.load",
  "patient.receive",
  "unit.respond",
  "unit.arrive",
  "unit.air",
  "par.answer",
  "evacuation.acknowledge",
  "hazard.report",
  "log.note",
  "mayday.declare",
  "mayday.update",
]);

export interface Entry {
  name: string;
  key: string;
  incident: number;
  action: Action;
  fields: Fields;
  /** Why the server would not take it. It stays until its author settles it. */
  refused?: string;
}

export const queue = new Store<Entry[]>([]);
/** What the server took lately, with its `seq`. A board may not have heard of it yet. */
export const delivered = new Store<(Entry & { seq: number })[]>([]);
export const canWait = (action: Action) => OBSERVATIONS.has(action);
export const isMayday = (entry: Entry) => entry.action === "mayday.declare";

/** Each returns true where it has shown a refusal to the author, which settles the entry. */
type Listener = (outcome: Done | Refusal) => boolean;
const listeners = new Map<string, Listener>();
const unsaved = new Map<string, Entry>();
const busy = new Set<boolean>();
let running = false;

// One storage item for each entry, so that two tabs never overwrite each other's.
function reload(): void {
  const stored = namesFrom("queue/").flatMap((name) =>
    unsaved.has(name) ? [] : (recall<Entry>(name) ?? []),
  );
  queue.set([...stored, ...unsaved.values()].sort((a, b) => a.name.localeCompare(b.name)));
}

function store(entry: Entry): void {
  if (!keep(entry.name, entry)) {
    for (const board of namesFrom("board/")) forget(board); // A board can be fetched again.
    if (!keep(entry.name, entry)) unsaved.set(entry.name, entry);
  }
  reload();
}

export function discard(entry: Entry): void {
  forget(entry.name);
  unsaved.delete(entry.name);
  listeners.delete(entry.name);
  reload();
}

export function retry(entry: Entry, fields = entry.fields): void {
  store({ ...entry, fields, key: newKey(), refused: undefined });
  flush();
}

export function enqueue(incident: number, action: Action, fields: Fields, listener: Listener): void {
  const key = newKey();
  // Numbered, and not timed: the device's clock may be put back.
  const serial = Number(queue.value.at(-1)?.name.slice(6, 14) ?? 0) + 1;
  const name = `queue/${String(serial).padStart(8, "0")}-${key}`;
  listeners.set(name, listener);
  store({ name, key, incident, action, fields: { at: new Date(now()).toISOString(), ...fields } });
  flush();
}

function flush(): void {
  // A mayday waits behind nothing.
  for (const maydays of [true, false]) if (running && !busy.has(maydays)) drain(maydays);
}

async function drain(maydays: boolean): Promise<void> {
  const next = () => queue.value.find((entry) => !entry.refused && isMayday(entry) === maydays);
  busy.add(maydays);
  try {
    for (let entry = next(); entry && running; entry = next()) if (!(await deliver(entry))) break;
  } finally {
    busy.delete(maydays);
  }
}

async function deliver(entry: Entry): Promise<boolean> {
  const path = `incidents/${entry.incident}/actions/${entry.action}/`;
  // For something that has only just happened, the server's own clock is the better one.
  const { at, ...untimed } = entry.fields;
  const fields = Math.abs(now() - Date.parse(String(at))) < FRESH_MS ? untimed : entry.fields;
  const outcome = await request<Done>("POST", path, fields, entry.key).catch(
    (error: Refusal | NoAnswer) => error,
  );
  const passing =
    outcome instanceof Refusal && ([401, 429].includes(outcome.status) || outcome.code === "csrf_failed");
  if (outcome instanceof NoAnswer || passing || !running) return false;
  if ("seq" in outcome) delivered.set([...delivered.value.slice(-20), { ...entry, seq: outcome.seq }]);
  const shown = listeners.get(entry.name)?.(outcome as Done | Refusal);
  if (outcome instanceof Refusal && !shown) store({ ...entry, refused: outcome.message });
  else discard(entry);
  return true;
}

export function runQueue(): () => void {
  running = true;
  reload();
  flush();
  const timer = setInterval(flush, RETRY_MS);
  addEventListener("online", flush);
  addEventListener("storage", reload);
  return () => {
    running = false;
    clearInterval(timer);
    removeEventListener("online", flush);
    removeEventListener("storage", reload);
  };
}
