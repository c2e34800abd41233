// An alert that is under way opens by itself, once, so that home can be reached afterward.

import { useBoards } from "../incident/board";
import { personalStore } from "../live/leaving";
import { outages } from "../live/outages";
import { isAlert, queue } from "../live/queue";
import { useStore } from "../live/store";
import { alertPath, unsentAlertPath } from "./paths";
import { type AlertUnit, alertedBy } from "./unit";

const opened = personalStore<string[]>([]);

export function noteOpened(path: string): void {
  if (!opened.value.includes(path)) opened.set([...opened.value, path]);
}

/** `comesFirst` says that the unit's call has an alert, or may have one, so the call itself must not open. */
export function useAlertToOpen(unit: AlertUnit | undefined): { path?: string; comesFirst: boolean } {
  const call = unit?.incident ?? null;
  const [board] = useBoards([call]);
  const down = useStore(outages);
  const unsent = useStore(queue).filter(isAlert);
  const paths = [
    ...unsent.map(({ name }) => unsentAlertPath(name)),
    ...(board ? alertedBy(board.state, unit?.key).map(({ id }) => alertPath(board.id, id)) : []),
  ];
  // The device's copy of the call may be from before a partner sent the alert.
  const loading = !!call && (!board || (`board/${call}` in down && !("overview" in down)));
  const isNew = !paths.some((path) => opened.value.includes(path));
  return { path: isNew ? paths[0] : undefined, comesFirst: loading || paths.length > 0 };
}
