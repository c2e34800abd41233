// The only part of paging that is in the first load. With no signal, the home screen does without the rest.

import { lazy } from "../ui/lazy";

const nothing = () => null;

export const loadReminders = () => import("./Reminders").catch(nothing);
export const PagingWarning = lazy("", async () => (await loadReminders())?.PagingWarning ?? nothing);
export const PagingPrompt = lazy("", async () => (await loadReminders())?.PagingPrompt ?? nothing);
