// Entries wait here until the server has them. They go in order, once each, with the time they were made.

import { type NoAnswer, newKey, Refusal, request, ServerFailure } from "../api/http";
import type { Action, Done, Fields, FieldsOf, Schemas } from "../api/types";
import { forget, unsentPhotos } from "../photos/unsent";
import { getItem, isOwnKey, itemNames, keyOf, queueVersion, removeItem, setItem } from "../storage/items";
import { correction, currentEpoch, now } from "./clock";
import { isEmergency } from "./declarations";
import { personalStore, whenPersonLeaves } from "./leaving";
import {
  type AlertIds,
  followersOf,
  isOverdue,
  isStandIn,
  noteSent,
  OVERDUE,
  sentAlert,
  tagOf,
} from "./unsentAlerts";

const RETRY_MS = 2000;
const LONGEST_RETRY_MS = 60_000;
const FRESH_MS = 1500;
/** A longer gap between an entry's time and the server's is a wrong clock, and not a slow link. */
const LONGEST_TRIP_MS = 30_000;

interface AnyEntry {
  /** Its name in the device's storage, which sorts in the order that entries were made. */
  name: string;
  /** The idempotency key, which lets the server take it once however often it is sent. */
  key: string;
  incident: number;
  action: Action;
  fields: Fields & { at: string };
  /** The epoch of the device's clock in which its time was taken. */
  epoch?: number;
  /** Why the server would not take it. It stays until its author retries or discards it. */
  refused?: string;
  /** Where the refusal is a question: its code, and the words that say yes. */
  question?: { code: string; confirm: string };
  /** How often the server has failed on it. It is tried again, and the rest do not wait for it. */
  failures?: number;
  /** An alert whose patient must be there by now is held, until its author says to send it. */
  overdue?: "held" | "send";
}

/** A queued action. Checking `action` tells the compiler what `fields` holds. */
export type Entry<A extends Action = Action> = {
  [Name in A]: Omit<AnyEntry, "action" | "fields"> & {
    action: Name;
    fields: FieldsOf<Name> & { at: string };
  };
}[A];

/** What the server said of an entry whose author had moved on. It stays until they have read it. */
export interface SentWarning {
  name: string;
  incident: number;
  at: string;
  text: string;
  warnings: string[];
}

type Delivered = Entry & { seq: number };
type Accepted = Done & { alert?: AlertIds };

export const queue = personalStore<Entry[]>([]);
export const sentWarnings = personalStore<SentWarning[]>([]);
/** The latest entries that the server accepted, with their `seq`. A board may not show them yet. */
export const delivered = personalStore<Delivered[]>([]);
/** Whether the last try got no answer. It is known before a socket notices that the signal has gone. */
export const unanswered = personalStore(false);

export const isEntryOf =
  <A extends Action>(action: A) =>
  (entry: Entry): entry is Entry & Entry<A> =>
    entry.action === action;
export const isMayday = isEntryOf("mayday.declare");
export const isAlert = isEntryOf("patient.alert");

/** Returns true if it has shown the outcome to the author, so that it need not be kept for them. */
type Listener = (outcome: Done | Refusal) => boolean;
const listeners = new Map<string, Listener>();

const retryAt = new Map<string, number>();
const busy = new Set<boolean>();
/** Says whether a request sent now would go under the author's name. Null while nobody is signed in. */
let isAuthor: (() => Promise<boolean>) | null = null;

whenPersonLeaves(() => {
  isAuthor = null;
  for (const held of [listeners, retryAt, busy]) held.clear();
});

const storedUnder = <T>(folder: string) => itemNames(folder).flatMap((name) => getItem<T>(name) ?? []);

// Each entry is a storage item of its own, so that two tabs never overwrite each other's.
const store = (item: AnyEntry | SentWarning) => setItem(item.name, item);

queueVersion.watch(() => {
  queue.set(storedUnder("queue/"));
  sentWarnings.set(storedUnder("warnings/"));
});

function remove(name: string): void {
  for (const held of [listeners, retryAt]) held.delete(name);
  removeItem(name);
}

/** What was recorded about an unsent alert's patient goes with the alert. */
export function discard({ name }: Entry | SentWarning): void {
  for (const follower of followersOf(name, queue.value)) remove(follower.name);
  for (const photo of unsentPhotos.value) if (photo.tag === name) forget(photo);
  remove(name);
}

/** A request for it may be under way. If the server takes that, `tooLate` is called. */
export function withdraw(entry: Entry, tooLate: (done: Done) => void): void {
  discard(entry);
  listeners.set(entry.name, (outcome) => {
    if (!(outcome instanceof Refusal)) tooLate(outcome);
    return true;
  });
}

export function retry(entry: Entry): void {
  // The server remembers a refusal by its key. After a failure, the same key keeps it from counting twice.
  if (entry.overdue === "held") resend({ ...entry, overdue: "send" });
  else resend({ ...entry, key: entry.refused ? newKey() : entry.key });
}

/** Sends another action in the entry's place, with the time that the entry was made. */
export function replace<A extends Action>(entry: Entry, action: A, fields: FieldsOf<A>): void {
  resend({ ...entry, key: newKey(), action, fields: { ...fields, at: entry.fields.at } });
}

function resend(entry: AnyEntry): void {
  retryAt.delete(entry.name);
  store({ ...entry, refused: undefined, question: undefined });
  flush();
}

/** The same fields, with a yes to the server's question. */
export const confirming = <F extends FieldsOf<Action>>(fields: F, code: string): F => ({
  ...fields,
  confirmed: [...(fields.confirmed ?? []), code],
});

/** Gives the entry's name. */
export function enqueue<A extends Action>(
  incident: number,
  action: A,
  fields: FieldsOf<A>,
  listener: Listener,
): string {
  const key = newKey();
  // Numbered, and not timed: the device's clock may be put back.
  const serial = Number(queue.value.at(-1)?.name.slice(6, 14) ?? 0) + 1;
  const name = `queue/${String(serial).padStart(8, "0")}-${key}`;
  const at = fields.at ?? new Date(now()).toISOString();
  listeners.set(name, listener);
  store({ name, key, incident, action, fields: { ...fields, at }, epoch: currentEpoch() });
  flush();
  return name;
}

correction.watch(() => {
  for (const entry of queue.value.filter(({ epoch }) => epoch === currentEpoch())) {
    const at = new Date(Date.parse(entry.fields.at) + correction.value).toISOString();
    store({ ...entry, fields: { ...entry.fields, at } });
  }
});

/** Gives its incident and its tag to each entry that was waiting for an alert to be sent. */
function readdress(): void {
  for (const entry of queue.value) {
    const sent = sentAlert(tagOf(entry));
    if (sent) store({ ...entry, incident: sent.incident, fields: { ...entry.fields, tag: sent.tag } });
  }
}

/** The server has this alert's patient, so the alert is done with and what followed it can go. */
export function finishAlert(alert: Entry<"patient.alert">, sent: AlertIds): void {
  noteSent(alert, sent);
  readdress();
  remove(alert.name);
}

function flush(): void {
  readdress();
  for (const alert of queue.value.filter(isAlert))
    if (!alert.refused && !alert.overdue && isOverdue(alert, queue.value, now()))
      store({ ...alert, refused: OVERDUE, overdue: "held" });
  // An emergency waits behind nothing else.
  for (const emergencies of [true, false]) if (!busy.has(emergencies)) drain(emergencies);
}

const isDue = (entry: Entry) =>
  !entry.refused && !isStandIn(tagOf(entry)) && (retryAt.get(entry.name) ?? 0) <= performance.now();

async function drain(emergencies: boolean): Promise<void> {
  function next(): Entry | undefined {
    const first = queue.value.find((entry) => isDue(entry) && (!emergencies || isEmergency(entry.action)));
    // Nothing overtakes an emergency. The server cannot deploy a RIT for a mayday that it has not heard of.
    return first && isEmergency(first.action) === emergencies ? first : undefined;
  }
  busy.add(emergencies);
  try {
    while (next() && (await isAuthor?.())) {
      const entry = next();
      if (entry && !(await deliver(entry))) break;
      if (emergencies) flush();
    }
  } finally {
    busy.delete(emergencies);
  }
}

/** Says whether the entries behind this one may go on. */
async function deliver(entry: Entry): Promise<boolean> {
  // For something that has only just happened, the server's own clock is the better one.
  const { at, ...untimed } = entry.fields;
  const fields = Math.abs(now() - Date.parse(at)) < FRESH_MS && !isOvertaken(entry) ? untimed : entry.fields;
  const outcome = await submit(entry, fields).catch((error: Refusal | NoAnswer) => error);
  unanswered.set(outcome instanceof Error && !(outcome instanceof Refusal));
  if (outcome instanceof ServerFailure) setAside(entry);
  else if (outcome instanceof Refusal && !isTemporary(outcome)) settleRefused(entry, outcome);
  else if (outcome instanceof Error) return false;
  else settleDone(entry, outcome);
  return true;
}

/** An alert has a route of its own, because it may be what opens its incident. */
async function submit({ incident, action, key }: Entry, fields: Fields): Promise<Accepted> {
  if (action !== "patient.alert")
    return request<Done>("POST", `incidents/${incident}/actions/${action}/`, fields, key);
  const body = { ...fields, incident: incident || undefined };
  const { at, warnings, ...alert } = await request<Schemas["AlertSent"]>("POST", "alerts/", body, key);
  return { seq: alert.seq, at, text: "The alert was sent.", warnings, alert } as Accepted;
}

/** Without its own time, it would be dated after the emergency that went ahead of it. */
const isOvertaken = ({ action, fields }: Entry) =>
  !isEmergency(action) &&
  [...queue.value, ...delivered.value].some(
    (other) => isEmergency(other.action) && other.fields.at >= fields.at,
  );

/** The server dates a fresh entry as it arrives. Those made meanwhile must still come after it (S4). */
function keepOrder(sent: Entry, done: Done): void {
  const [made, recorded] = [Date.parse(sent.fields.at), Date.parse(done.at)];
  if (recorded <= made || recorded > made + LONGEST_TRIP_MS) return;
  for (const entry of queue.value) {
    const at = Date.parse(entry.fields.at);
    if (entry.name > sent.name && made <= at && at <= recorded)
      store({ ...entry, fields: { ...entry.fields, at: new Date(recorded + 1).toISOString() } });
  }
}

const isTemporary = ({ status, code }: Refusal) => [401, 429].includes(status) || code === "csrf_failed";
const isQueued = ({ key }: Entry) => queue.value.some((entry) => entry.key === key);

function setAside(entry: Entry): void {
  const failures = (entry.failures ?? 0) + 1;
  retryAt.set(entry.name, performance.now() + Math.min(LONGEST_RETRY_MS, RETRY_MS * 2 ** (failures - 1)));
  if (isQueued(entry)) store({ ...entry, failures });
}

function settleRefused(entry: Entry, refusal: Refusal): void {
  const shown = listeners.get(entry.name)?.(refusal);
  if (shown) discard(entry);
  else if (isQueued(entry)) store({ ...entry, refused: refusal.message, question: refusal.question });
}

function noteDelivered(entry: Delivered): void {
  if (!delivered.value.some(({ key }) => key === entry.key))
    delivered.set([...delivered.value.slice(-20), entry]);
}

// Another tab drops the entry from its queue too, and must go on showing it until its own board catches up.
const otherTabs = new BroadcastChannel("muster.delivered");
otherTabs.onmessage = ({ data }: MessageEvent<{ storageKey: string; entry: Delivered }>) => {
  if (isOwnKey(data.storageKey)) noteDelivered(data.entry);
};

function settleDone(entry: Entry, done: Accepted): void {
  const accepted = { ...entry, incident: done.alert?.incident ?? entry.incident, seq: done.seq };
  keepOrder(entry, done);
  noteDelivered(accepted);
  otherTabs.postMessage({ storageKey: keyOf(entry.name), entry: accepted });
  const shown = listeners.get(entry.name)?.(done);
  const warnings = done.warnings.map(({ detail }) => detail);
  if (warnings.length && !shown)
    store({
      name: `warnings/${done.seq}-${entry.key}`,
      incident: accepted.incident,
      at: entry.fields.at,
      text: done.text,
      warnings,
    });
  if (done.alert && isAlert(entry)) finishAlert(entry, done.alert);
  else remove(entry.name);
}

/** Sends the queue, now and whenever it can, until the function that it returns is called. */
export function runQueue(checkAuthor: () => Promise<boolean>): () => void {
  isAuthor = checkAuthor;
  flush();
  const timer = setInterval(flush, RETRY_MS);
  addEventListener("online", flush);

  return () => {
    isAuthor = null;
    clearInterval(timer);
    removeEventListener("online", flush);
  };
}
