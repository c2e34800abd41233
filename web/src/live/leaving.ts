// S9: whatever holds something of the signed-in person's in memory says here how it is forgotten.

import { Store } from "./store";

const cleanups: (() => void)[] = [];

export function whenPersonLeaves(cleanup: () => void): void {
  cleanups.push(cleanup);
}

export function personalStore<T>(empty: T): Store<T> {
  const store = new Store(empty);
  whenPersonLeaves(() => store.set(empty));
  return store;
}

export function forgetPerson(): void {
  for (const cleanup of cleanups) cleanup();
}
