import { useEffect, useLayoutEffect, useRef, useState } from "preact/hooks";

/** Says whether the screen may sleep although it is wanted awake. */
export function useWakeLock(wanted: boolean): boolean {
  const [refused, setRefused] = useState(false);
  useEffect(() => {
    if (!wanted) return;
    const listening = new AbortController();
    let lock: Promise<WakeLockSentinel | undefined> | undefined;
    async function hold(): Promise<void> {
      if (lock || document.hidden || listening.signal.aborted) return;
      lock = navigator.wakeLock?.request("screen").catch(() => undefined);
      const held = await lock;
      setRefused(!held);
      if (held) held.onrelease = lost;
      else lock = undefined;
    }
    function lost(): void {
      lock = undefined;
      setRefused(true);
    }
    hold();
    // The browser lets go whenever the page is hidden, and may grant it only after a gesture.
    for (const chance of ["visibilitychange", "click", "keydown"])
      addEventListener(chance, hold, { capture: true, signal: listening.signal });
    return () => {
      listening.abort();
      lock?.then((held) => held?.release());
    };
  }, [wanted]);
  return wanted && refused;
}

/** Keys pressed outside any field or dialog. It listens before the first paint, so no key is missed. */
export function useGlobalKeys(handler: (event: KeyboardEvent) => void): void {
  const latest = useRef(handler);
  latest.current = handler;
  useLayoutEffect(() => {
    function onKey(event: KeyboardEvent): void {
      const taken =
        (event.target as Element).closest?.("input, textarea, select") ??
        document.querySelector("dialog[open]");
      if (!taken && !event.ctrlKey && !event.metaKey && !event.altKey) latest.current(event);
    }
    addEventListener("keydown", onKey);
    return () => removeEventListener("keydown", onKey);
  }, []);
}

const THEME = "muster.theme";
const root = document.documentElement;
const deviceIsDark = matchMedia("(prefers-color-scheme: dark)");

/** The theme follows the device, which may go dark at sunset, until the person chooses one. */
function applyTheme(): void {
  root.dataset.theme = localStorage.getItem(THEME) ?? (deviceIsDark.matches ? "night" : "day");
}
applyTheme();
deviceIsDark.addEventListener("change", applyTheme);

export const otherTheme = () => (root.dataset.theme === "day" ? "night" : "day");

export function switchTheme(): void {
  root.dataset.theme = otherTheme();
  localStorage.setItem(THEME, root.dataset.theme);
}
