// Photos wait on the device until the server has them. Each is two items: what it is, and its file.

import { newKey } from "../api/http";
import type { Patient } from "../api/types";
import { now } from "../live/clock";
import { personalStore } from "../live/leaving";
import { sentAlert } from "../live/unsentAlerts";
import { getItem, itemNames, queueVersion, removeItem, setItem } from "../storage/items";
import type { PhotoLabel } from "./labels";

// The server's limit. A larger file is refused here, so that it never fills the device's storage.
const MOST_MEGABYTES = 25;

export interface UnsentPhoto {
  /** The upload's key on the server. */
  key: string;
  incident: number;
  tag: string;
  /** The patient's id, unless the patient is not on the server yet. */
  patient?: string;
  label: PhotoLabel;
  size: number;
  at: string;
  /** Why it cannot be sent. It stays until its author tries again or discards it. */
  failure?: string;
}

export const unsentPhotos = personalStore<UnsentPhoto[]>([]);

queueVersion.watch(() => {
  const stored = itemNames("photos/").flatMap((name) => getItem<UnsentPhoto>(name) ?? []);
  unsentPhotos.set(stored.sort((a, b) => a.at.localeCompare(b.at)));
});

export const fileOf = ({ key }: UnsentPhoto) => getItem<ArrayBuffer>(`photo-files/${key}`);
export const isUnsent = ({ key }: UnsentPhoto) => getItem(`photos/${key}`) !== null;

/** Keeps the bytes and not the File, which stops being readable once the camera clears its own copy. */
export async function readPhoto(file: File): Promise<ArrayBuffer> {
  if (file.size > MOST_MEGABYTES * 2 ** 20)
    throw new Error(`${file.name} is over ${MOST_MEGABYTES} MB, so it was not added. Take a smaller photo.`);
  return file
    .arrayBuffer()
    .catch(() => Promise.reject(new Error(`${file.name} could not be read. Choose it again.`)));
}

export function keepPhoto(
  incident: number,
  { id, tag }: Pick<Patient, "id" | "tag">,
  label: PhotoLabel,
  file: ArrayBuffer,
): void {
  const patient = /^\d+$/.test(id) ? id : undefined;
  const at = new Date(now()).toISOString();
  store({ key: newKey(), incident, tag, patient, label, size: file.byteLength, at }, file);
}

function store(photo: UnsentPhoto, file: ArrayBuffer | null): void {
  if (file) setItem(`photo-files/${photo.key}`, file);
  setItem(`photos/${photo.key}`, photo);
}

/** Gives its patient to each photo that was waiting for an alert to be sent. */
export function readdressPhotos(): void {
  for (const photo of unsentPhotos.value) {
    const sent = sentAlert(photo.tag);
    if (sent) store({ ...photo, incident: sent.incident, tag: sent.tag, patient: sent.patient }, null);
  }
}

export function markFailed(photo: UnsentPhoto, failure: string): void {
  if (isUnsent(photo)) store({ ...photo, failure }, null);
}

/** The server remembers a refusal by its key, so the photo takes a new one. */
export function tryAgain(photo: UnsentPhoto): void {
  store({ ...photo, key: newKey(), failure: undefined }, fileOf(photo));
  forget(photo);
}

/** The file goes first, so that a page that closes now leaves no file that nothing lists. */
export function forget({ key }: UnsentPhoto): void {
  removeItem(`photo-files/${key}`);
  removeItem(`photos/${key}`);
}
