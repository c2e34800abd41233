// Follows a socket that sends a list once, and after that only the rows that change.

import { useLayoutEffect } from "preact/hooks";
import { getItem, setItem } from "../storage/items";
import { afterTouch } from "./afterTouch";
import { now } from "./clock";
import { personalStore, whenPersonLeaves } from "./leaving";
import { outages, reportDown, reportOpening, reportUp } from "./outages";
import { type Connection, connect } from "./socket";
import { useStore } from "./store";

interface Frame {
  changes?: { kind: string; id: string; data: unknown }[];
  reset?: boolean;
  more?: boolean;
}

/** By kind, and then by id. A row that has not changed is the same object as before. */
export type RowsOf<Kinds> = { [Kind in keyof Kinds]?: Record<string, Kinds[Kind]> };

export function applyChanges<Kinds>(rows: RowsOf<Kinds>, { changes = [], reset }: Frame): RowsOf<Kinds> {
  const next = (reset ? {} : { ...rows }) as Record<string, Record<string, unknown>>;
  for (const kind of new Set(changes.map(({ kind }) => kind))) next[kind] = { ...next[kind] };
  for (const { kind, id, data } of changes) {
    const ofKind = next[kind] ?? {};
    if (data === null) delete ofKind[id];
    else ofKind[id] = data;
  }
  return next as RowsOf<Kinds>;
}

export interface Followed<Kinds> {
  /** Null until this device has had the list once. */
  rows: RowsOf<Kinds> | null;
  /** If it is false, the rows are the device's copy, from `heard`. */
  live: boolean;
  heard: number | null;
}

/** Makes the hook for `/ws/v1/NAME/`. There is one socket, however many components use the hook. */
export function changesOf<Kinds>(name: string, query = () => "") {
  const shown = personalStore<RowsOf<Kinds> | null>(null);
  let connection: Connection | null = null;
  let followers = 0;
  whenPersonLeaves(() => {
    connection = null;
  });

  function open(): Connection {
    let heard = getItem<number>(`${name}-heard`);
    let rows: RowsOf<Kinds> = {};
    let whole = false;
    reportOpening(name, heard);
    const opened = connect<Frame>({
      prepare: async () => `${name}/${query()}`,
      frame(frame) {
        if (frame.changes) {
          rows = applyChanges(rows, frame);
          whole = !frame.more;
        }
        if (!whole) return;
        heard = now();
        setItem(`${name}-heard`, heard);
        if (frame.changes) setItem(name, rows);
        const latest = rows;
        afterTouch(() => {
          if (!opened.isOpen()) return;
          if (shown.value !== latest) shown.set(latest);
          if (whole) reportUp(name);
        });
      },
      down() {
        whole = false;
        reportDown(name, heard);
      },
    });
    return opened;
  }

  function useChanges(): Followed<Kinds> {
    useLayoutEffect(() => {
      followers++;
      connection ??= open();
      return () => {
        if (--followers) return;
        connection?.close();
        connection = null;
        reportUp(name);
      };
    }, []);
    const rows = useStore(shown) ?? getItem<RowsOf<Kinds>>(name);
    const live = !(name in useStore(outages)) && !!connection;
    return { rows, live, heard: getItem<number>(`${name}-heard`) };
  }
  /** `askAgain` is for when the query has changed. */
  return Object.assign(useChanges, { askAgain: () => connection?.restart() });
}
