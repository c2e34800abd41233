// A format that is half taught outlasts Back and a reload. It goes when the tab closes or its person signs out.

import { type Office, routeOf } from "../api";
import type { Lesson } from "./Teach";

const keyOf = (office: Office) => `muster.lesson.${routeOf(office)}`;

export const draftOf = (office: Office): Lesson | null =>
  JSON.parse(sessionStorage.getItem(keyOf(office)) ?? "null");

export function keepDraft(office: Office, lesson: Lesson | null): void {
  try {
    if (lesson) sessionStorage.setItem(keyOf(office), JSON.stringify(lesson));
    else sessionStorage.removeItem(keyOf(office));
  } catch {
    // Teaching still works on a device whose storage is full.
  }
}
