// Sends the unsent photos in chunks, one photo at a time, and only while no entry is waiting to be sent.

import { Refusal, request, ServerFailure } from "../api/http";
import type { Schemas } from "../api/types";
import { personalStore, whenPersonLeaves } from "../live/leaving";
import { queue } from "../live/queue";
import { isStandIn, tagOf } from "../live/unsentAlerts";
import { storageProblem } from "../storage/items";
import {
  fileOf,
  forget,
  isUnsent,
  markFailed,
  readdressPhotos,
  type UnsentPhoto,
  unsentPhotos,
} from "./unsent";

const RETRY_MS = 2000;
const RETRY_AFTER_FAULT_MS = 15_000;
const CHUNK_TIMEOUT_MS = 30_000;
// A chunk is sized to take about this long, so that a weak link loses little and is never full for long.
const CHUNK_MS = 1500;
const SMALLEST_CHUNK = 8 * 1024;
const LARGEST_CHUNK = 192 * 1024;
const LOST = "This device did not keep the photo. Take it again.";

type Progress = Schemas["Progress"];

export interface Sending {
  /** How many bytes the server has said that it holds. */
  offset: number;
  /** Why nothing is moving, when the last try failed. */
  stalled?: string;
}

export const sending = personalStore<Record<string, Sending>>({});
/** The photos that this page saw the server take, each with the id that it was given. */
export const sentPhotos = personalStore<(UnsentPhoto & { id: number | null })[]>([]);

/** An entry that was refused, or that the server fails on, may wait for long. An ECG must not wait for it. */
export const entriesGoFirst = () =>
  queue.value.some((entry) => !entry.refused && !entry.failures && !isStandIn(tagOf(entry)));

const pathOf = ({ incident, key }: UnsentPhoto) => `incidents/${incident}/uploads/${key}/`;
const retryAt = new Map<string, number>();
let chunkBytes = 4 * SMALLEST_CHUNK;
let chunkInFlight: AbortController | null = null;
/** Says whether a request sent now would go under the author's name. Null while nobody is signed in. */
let isAuthor: (() => Promise<boolean>) | null = null;
let busy = false;

whenPersonLeaves(() => {
  chunkInFlight?.abort();
  [isAuthor, busy] = [null, false];
  retryAt.clear();
});

function note(photo: UnsentPhoto, state: Partial<Sending>): void {
  sending.update({ [photo.key]: { offset: sending.value[photo.key]?.offset ?? 0, ...state } });
}

const nextPhoto = () =>
  unsentPhotos.value.find(
    ({ key, tag, failure }) => !failure && !isStandIn(tag) && (retryAt.get(key) ?? 0) <= performance.now(),
  );

async function flush(): Promise<void> {
  readdressPhotos();
  if (entriesGoFirst()) return chunkInFlight?.abort(); // An entry gets the whole link, at once.
  if (busy) return;
  busy = true;
  try {
    while (nextPhoto() && (await isAuthor?.()) && !entriesGoFirst()) {
      const photo = nextPhoto();
      if (photo) await upload(photo).catch((error) => setBack(photo, error));
    }
  } finally {
    busy = false;
  }
}

async function upload(photo: UnsentPhoto): Promise<void> {
  const { tag, patient, label, size, at } = photo;
  let progress = await request<Progress>("PUT", pathOf(photo), { tag, patient, label, size, at });
  while (!progress.done) {
    const { offset } = progress;
    note(photo, { offset });
    if (!(await isAuthor?.()) || entriesGoFirst() || !isUnsent(photo)) return;
    const file = fileOf(photo);
    if (!file) return storageProblem.value ? pause(photo, RETRY_MS) : markFailed(photo, LOST);
    progress = await sendChunk(photo, offset, file.slice(offset, offset + chunkBytes));
    // Another tab is writing to it, or the server is still drawing it.
    if (!progress.done && progress.offset === offset) return pause(photo, RETRY_MS);
  }
  sentPhotos.set([...sentPhotos.value, { ...photo, id: progress.photo }]);
  forget(photo);
}

async function sendChunk(photo: UnsentPhoto, offset: number, chunk: ArrayBuffer): Promise<Progress> {
  const attempt = new AbortController();
  chunkInFlight = attempt;
  const timer = setTimeout(() => attempt.abort(), CHUNK_TIMEOUT_MS);
  const began = performance.now();
  let quick = false;
  try {
    const path = `${pathOf(photo)}?offset=${offset}`;
    const progress = await request<Progress>("PATCH", path, chunk, undefined, attempt.signal);
    quick = performance.now() - began < CHUNK_MS;
    return progress;
  } finally {
    clearTimeout(timer);
    chunkBytes = Math.min(
      LARGEST_CHUNK,
      Math.max(SMALLEST_CHUNK, Math.round(chunkBytes * (quick ? 2 : 0.5))),
    );
  }
}

function pause({ key }: UnsentPhoto, ms: number): void {
  retryAt.set(key, performance.now() + ms);
}

function setBack(photo: UnsentPhoto, error: Error): void {
  if (error instanceof Refusal && !isTemporary(error)) {
    if (error.code === "discarded") forget(photo);
    else markFailed(photo, error.message);
  } else if (error instanceof Refusal) {
    note(photo, { stalled: error.message });
    pause(photo, Math.max(RETRY_MS, error.waitS * 1000));
  } else if (!entriesGoFirst()) {
    note(photo, { stalled: error instanceof ServerFailure ? error.message : "No answer from the server." });
    pause(photo, error instanceof ServerFailure ? RETRY_AFTER_FAULT_MS : RETRY_MS);
  }
}

/** After `unknown_upload`, the next try starts the upload again. */
const isTemporary = ({ status, code }: Refusal) =>
  [401, 429].includes(status) || ["csrf_failed", "unknown_upload"].includes(code);

/** With no signal, the server deletes its part of the photo a day later by itself. */
export function discardPhoto(photo: UnsentPhoto): void {
  forget(photo);
  request("DELETE", pathOf(photo)).catch(() => {});
}

/** Sends the photos, now and whenever it can, until the function that it returns is called. */
export function runUploads(checkAuthor: () => Promise<boolean>): () => void {
  isAuthor = checkAuthor;
  flush();
  const timer = setInterval(flush, RETRY_MS);
  const watches = [queue.watch(flush), unsentPhotos.watch(flush)];

  return () => {
    isAuthor = null;
    clearInterval(timer);
    for (const stop of watches) stop();
  };
}
