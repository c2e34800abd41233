// What the device keeps for the signed-in person, so that the app opens and works with no signal.
//
// Their items are read into memory when they sign in, so reading never waits. A write shows at once and
// reaches the database a moment later. One that fails is reported, and tried again until it succeeds.

import { personalStore, whenPersonLeaves } from "../live/leaving";
import { Store } from "../live/store";
import { readAll, readOne, writeOne } from "./database";
import { journal } from "./journal";
import { isBoard, isIrreplaceable, isPhotoFile, prefixOf } from "./keys";

// Some browsers never answer a request to open the database. The app starts without it after this long.
const OPEN_TIMEOUT_MS = 3000;
const RETRY_MS = 5000;

export type StorageProblem = "full" | "unavailable";

interface Write {
  /** Undefined removes the item. */
  value: unknown;
  failure?: StorageProblem;
}

/** Whether the person's items have been read, or waiting for them has been given up. */
export const storageReady = personalStore(false);
export const storageProblem = personalStore<StorageProblem | null>(null);
/** Counts the changes to entries, photos and warnings, in this tab or another. */
export const queueVersion = new Store(0);

let storagePrefix: string | null = null;
let committed = new Map<string, unknown>();
const pending = new Map<string, Write>();
let unreadable = false;
let opening: Promise<unknown> = Promise.resolve();
let retryTimer = 0;
const otherTabs = new BroadcastChannel("muster.storage");

whenPersonLeaves(() => {
  [storagePrefix, unreadable] = [null, false];
  committed.clear();
  pending.clear();
});

export const keyOf = (name: string) => storagePrefix + name;
export const isOwnKey = (key: string) => storagePrefix !== null && key.startsWith(storagePrefix);
export const whenStorageReady = () => opening;

export function openStorage(username: string): void {
  const prefix = prefixOf(username);
  if (prefix === storagePrefix) return;
  storagePrefix = prefix;
  const timeout = new Promise((resolve) => setTimeout(resolve, OPEN_TIMEOUT_MS, "timed out"));
  opening = Promise.race([load(), timeout]).then((outcome) => {
    if (prefix !== storagePrefix) return;
    unreadable ||= outcome === "timed out";
    publish();
    storageReady.set(true);
  });
}

export function getItem<T>(name: string): T | null {
  const key = storagePrefix + name;
  return ((pending.has(key) ? pending.get(key)?.value : committed.get(key)) as T | undefined) ?? null;
}

/** Sorted by name. */
export function itemNames(startingWith = ""): string[] {
  const keys = [...new Set([...committed.keys(), ...pending.keys()])];
  const names = keys.map((key) => key.slice(storagePrefix?.length));
  return names.filter((name) => name.startsWith(startingWith) && getItem(name) !== null).sort();
}

/** Whether the database has committed the item as it now stands. */
export const isSaved = (name: string) =>
  committed.has(storagePrefix + name) && !pending.has(storagePrefix + name);

export function setItem(name: string, value: unknown): void {
  if (!storagePrefix) return;
  const key = storagePrefix + name;
  // The journal holds only text, and little of it.
  if (isIrreplaceable(key) && !isPhotoFile(key)) journal.write(key, value);
  write(key, value);
}

export function removeItem(name: string): void {
  if (!storagePrefix) return;
  const key = storagePrefix + name;
  journal.remove(key);
  write(key, undefined);
  // Other tabs are told before the commit, so that none sends or rewrites an entry that is finished with.
  otherTabs.postMessage({ key, removed: true });
}

async function load(): Promise<void> {
  const prefix = storagePrefix;
  if (!prefix) return;
  for (const key of journal.keys().filter(isOwnKey)) {
    const value = journal.read(key);
    if (value !== undefined && !pending.has(key)) write(key, value);
  }
  const items = await readAll(prefix).catch(() => null);
  if (prefix !== storagePrefix) return;
  committed = items ?? committed;
  unreadable = !items;
  publish();
}

async function write(key: string, value: unknown): Promise<void> {
  // An earlier failure stays on the screen until a write succeeds.
  const attempt: Write = { value, failure: pending.get(key)?.failure };
  const removeFromJournal = journal.remover(key);
  pending.set(key, attempt);
  publish(key);
  try {
    await writeOne(key, value, isIrreplaceable(key) ? "strict" : "relaxed");
  } catch (error) {
    if (pending.get(key) !== attempt) return;
    const full = (error as Error | null)?.name === "QuotaExceededError";
    if (full && isIrreplaceable(key) && dropBoards()) return write(key, value);
    attempt.failure = full ? "full" : "unavailable";
    return publish(key);
  }
  removeFromJournal();
  if (value !== undefined) otherTabs.postMessage({ key, removed: false });
  if (pending.get(key) === attempt) pending.delete(key);
  remember(key, value);
}

/** Makes room for an entry, and says whether there was any to make. A board can be fetched again. */
function dropBoards(): boolean {
  const boards = itemNames().filter((name) => isBoard(storagePrefix + name));
  for (const name of boards) removeItem(name);
  return boards.length > 0;
}

function remember(key: string, value: unknown): void {
  if (!isOwnKey(key)) return;
  if (value === undefined) committed.delete(key);
  else committed.set(key, value);
  publish(key);
}

/** Tells the screens of a change to one item, or with no key, to any. */
function publish(key?: string): void {
  const failure = [...pending.values()].find(({ failure }) => failure)?.failure;
  const problem = unreadable ? "unavailable" : (failure ?? null);
  if (problem && !retryTimer) retryTimer = window.setTimeout(retry, RETRY_MS);
  if (problem !== storageProblem.value) storageProblem.set(problem);
  if (!key || isIrreplaceable(key)) queueVersion.set(queueVersion.value + 1);
}

function retry(): void {
  retryTimer = 0;
  for (const [key, { value, failure }] of [...pending]) if (failure) write(key, value);
  if (unreadable) load();
}

otherTabs.onmessage = ({ data: { key, removed } }: MessageEvent<{ key: string; removed: boolean }>) => {
  if (!isOwnKey(key)) return;
  if (removed) {
    journal.remove(key);
    write(key, undefined);
  } else
    readOne(key).then(
      (value) => remember(key, value),
      () => {},
    );
};

// A page that was frozen, or put away for the Back button, may have missed what other tabs said.
document.addEventListener("visibilitychange", () => document.hidden || load());
