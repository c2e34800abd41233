// Only a hospital needs these, so nobody else loads them.

import { personalStore } from "../live/leaving";
import { lazy } from "../ui/lazy";

/** The wall keeps a place for its notices. On every other page, they push the page down. */
export const wallOnScreen = personalStore(false);

export const HospitalScreen = lazy("The hospital's screen", async () => (await import("./Wall")).Wall);
export const HospitalNotices = lazy("The alarms", async () => (await import("./Wall")).Notices);
