// What is kept on the device, so that the app opens with no network. Each person has their own shelf.

let shelf = "";

export function openShelf(username: string): void {
  shelf = `muster.of.${encodeURIComponent(username)}/`;
}

export function recall<T>(name: string): T | null {
  try {
    return JSON.parse(localStorage.getItem(shelf + name) ?? "null");
  } catch {
    return null;
  }
}

/** Says whether it fitted. */
export function keep(name: string, value: unknown): boolean {
  try {
    localStorage.setItem(shelf + name, JSON.stringify(value));
    return true;
  } catch {
    return false;
  }
}

export function forget(name: string): void {
  localStorage.removeItem(shelf + name);
}

export function namesFrom(prefix: string): string[] {
  const names = Object.keys(localStorage).filter((key) => key.startsWith(shelf + prefix));
  return names.map((key) => key.slice(shelf.length)).sort();
}
