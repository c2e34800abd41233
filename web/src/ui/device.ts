import { useEffect, useLayoutEffect, useRef } from "preact/hooks";

export function useScreenAwake(wanted: boolean): void {
  useEffect(() => {
    if (!wanted) return;
    let lock: Promise<WakeLockSentinel | null> | undefined;
    // The browser lets go whenever the page is hidden.
    const hold = () => {
      if (!document.hidden) lock = navigator.wakeLock?.request("screen").catch(() => null);
    };
    hold();
    document.addEventListener("visibilitychange", hold);
    return () => {
      document.removeEventListener("visibilitychange", hold);
      lock?.then((held) => held?.release());
    };
  }, [wanted]);
}

/** Keys pressed outside any field or dialog. It listens before the first paint, so no key is missed. */
export function useLooseKeys(handler: (event: KeyboardEvent) => void): void {
  const latest = useRef(handler);
  latest.current = handler;
  useLayoutEffect(() => {
    function onKey(event: KeyboardEvent): void {
      const taken = (event.target as Element).closest?.("input, textarea, select, dialog");
      if (!taken && !event.ctrlKey && !event.metaKey && !event.altKey) latest.current(event);
    }
    addEventListener("keydown", onKey);
    return () => removeEventListener("keydown", onKey);
  }, []);
}

const THEME = "muster.theme";
const root = document.documentElement;
root.dataset.theme =
  localStorage.getItem(THEME) ?? (matchMedia("(prefers-color-scheme: dark)").matches ? "night" : "day");

export const otherTheme = () => (root.dataset.theme === "day" ? "night" : "day");

export function switchTheme(): void {
  root.dataset.theme = otherTheme();
  localStorage.setItem(THEME, root.dataset.theme);
}
