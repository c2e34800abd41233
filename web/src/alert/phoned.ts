// The hospitals that this person has called to say that a patient is not coming. Only the hospital itself can
// acknowledge a cancellation, so this stays on the device, where it ends the screen's demand for a call.

import { now } from "../live/clock";
import { Store, useStore } from "../live/store";
import { getItem, setItem } from "../storage/items";

const KEPT = 20;
const changes = new Store(0);

const stored = () => getItem<Record<string, number>>("called-off") ?? {};

/** When each call was made, by the alert's path and the hospital's code. */
export function usePhoned(): Record<string, number> {
  useStore(changes);
  return stored();
}

export function notePhoned(path: string, hospital: string): void {
  const earlier = Object.entries(stored()).slice(1 - KEPT);
  setItem("called-off", { ...Object.fromEntries(earlier), [`${path}/${hospital}`]: now() });
  changes.set(changes.value + 1);
}
