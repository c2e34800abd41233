// What is kept on the device, so that the app opens with no network. Each person has their own shelf.

import { whenPersonLeaves } from "./leaving";

const SHELVES = "muster.of.";
const OWED = /^[^/]*\/(queue|warnings)\//;

let shelf: string | null = null;
whenPersonLeaves(() => {
  shelf = null;
});

export function openShelf(username: string): void {
  shelf = `${SHELVES}${encodeURIComponent(username)}/`;
}

export function recall<T>(name: string): T | null {
  try {
    return shelf && JSON.parse(localStorage.getItem(shelf + name) ?? "null");
  } catch {
    return null;
  }
}

/** Says whether it fitted. */
export function keep(name: string, value: unknown): boolean {
  try {
    if (shelf) localStorage.setItem(shelf + name, JSON.stringify(value));
    return true;
  } catch {
    return false;
  }
}

export function forget(name: string): void {
  if (shelf) localStorage.removeItem(shelf + name);
}

export function namesFrom(prefix: string): string[] {
  const names = Object.keys(localStorage).filter((key) => shelf && key.startsWith(shelf + prefix));
  return names.map((key) => key.slice(shelf?.length)).sort();
}

const onOtherShelves = () =>
  Object.keys(localStorage).filter((key) => key.startsWith(SHELVES) && !(shelf && key.startsWith(shelf)));

/** Of those who are not signed in, nothing is kept but their unsent entries and the warnings about them. */
export function clearOtherShelves(): void {
  for (const key of onOtherShelves()) if (!OWED.test(key)) localStorage.removeItem(key);
}

export const unsentOfOthers = () => onOtherShelves().filter((key) => OWED.exec(key)?.[1] === "queue").length;
