// The server's time, whatever the device's clock says.

import { Store, useStore } from "./store";

const OFFSET = "muster.clock";
const JUMP_MS = 10_000;

let offset = Number(localStorage.getItem(OFFSET) ?? 0);
let samples: number[] = [];

export const now = () => Date.now() + offset;

export function setServerTime(seconds: number): void {
  const sample = seconds * 1000 - Date.now();
  // A frame can only be late, so the largest recent sample is the truest. A jump is a changed clock.
  samples = Math.abs(sample - offset) > JUMP_MS ? [sample] : [...samples.slice(-5), sample];
  offset = Math.max(...samples);
  localStorage.setItem(OFFSET, String(offset));
}

const ticks = new Store(0);
setInterval(() => ticks.set(ticks.value + 1), 1000);

export function useNow(): number {
  useStore(ticks);
  return now();
}
