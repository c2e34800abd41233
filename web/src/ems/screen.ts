import { Store } from "../live/store";

// ems.css has the same limit.
const WIDE = matchMedia("(min-width: 900px)");

/** Whether the board's regions are side by side, and the page does not scroll. */
export const isWide = new Store(WIDE.matches);
WIDE.addEventListener("change", () => isWide.set(WIDE.matches));
