import { useLayoutEffect, useMemo } from "preact/hooks";
import { get, Refusal } from "../api/http";
import type { LogEvent, State } from "../api/types";
import { now } from "./clock";
import { forget, keep, recall } from "./device";
import { reportDown, reportUp } from "./signal";
import { connect, type Line } from "./socket";
import { whenSteady } from "./steady";
import { Store, useStore } from "./store";

const LOG_PAGE = 150;
const SAVE_AFTER_MS = 1000;

interface Picture {
  seq: number;
  state: State | null;
  /** Every event after `logFrom`, oldest first, without its changes. */
  log: LogEvent[];
  logFrom: number;
  refused: string | null;
}

const NOTHING: Picture = { seq: 0, state: null, log: [], logFrom: 0, refused: null };

/** The whole reducer. An event carries each entity that it changed, so there are no rules here. */
export function apply(state: State, events: LogEvent[]): State {
  const next: Record<string, Record<string, unknown>> = { ...state };
  for (const { kind, id, data } of events.flatMap((event) => event.changes)) {
    const entities = next[kind] === state[kind as keyof State] ? { ...next[kind] } : (next[kind] ?? {});
    if (data) entities[id] = data;
    else delete entities[id];
    next[kind] = entities;
  }
  return next as unknown as State;
}

const lineOnly = (event: LogEvent): LogEvent => ({ ...event, changes: [] });

class Feed extends Store<Picture> {
  users = 0;
  private latest: Picture;
  private cursor: number | null = null;
  private heard: number | null;
  private line: Line;
  private saving = 0;
  private name: string;

  constructor(private id: number) {
    const kept = recall<{ picture: Picture; heard: number }>(`board/${id}`);
    super(kept?.picture ?? NOTHING);
    this.name = `board/${id}`;
    this.latest = this.value;
    this.heard = kept?.heard ?? null;
    reportDown(this.name, this.heard);
    addEventListener("pagehide", this.save);
    this.line = connect<{ events: LogEvent[]; head: number }>({
      prepare: () => this.prepare(),
      frame: ({ events, head }) => this.receive(events, head),
      down: () => this.latest.refused || reportDown(this.name, this.heard),
    });
  }

  close(): void {
    this.line.close();
    clearTimeout(this.saving);
    removeEventListener("pagehide", this.save);
    reportUp(this.name);
  }

  async loadEarlier(): Promise<void> {
    const from = Math.max(0, this.latest.logFrom - LOG_PAGE);
    const { events } = await get<{ events: LogEvent[] }>(`incidents/${this.id}/events/?after=${from}`);
    const earlier = events.filter((event) => event.seq <= this.latest.logFrom).map(lineOnly);
    this.show({ logFrom: Math.min(from, this.latest.logFrom), log: [...earlier, ...this.latest.log] });
  }

  /** A first load takes a snapshot. After that, the socket resumes from where it stopped. */
  private async prepare(): Promise<string> {
    try {
      if (this.cursor === null) {
        const snapshot = await get<{ seq: number; state: State }>(`incidents/${this.id}/`);
        this.cursor = Math.max(0, snapshot.seq - LOG_PAGE);
        this.heard = now();
        this.show({ ...snapshot, log: [], logFrom: this.cursor, refused: null });
      }
      return `incidents/${this.id}/?after=${this.cursor}`;
    } catch (error) {
      if (error instanceof Refusal && error.status === 404) {
        this.show({ ...NOTHING, refused: error.message });
        forget(this.name);
        reportUp(this.name);
      }
      throw error;
    }
  }

  private receive(events: LogEvent[], head: number): void {
    const { state, seq, log } = this.latest;
    if (!state || (!events.length && head < seq)) {
      this.cursor = null; // The server has less than this screen: it was restored from a backup.
      this.line.restart();
      return;
    }
    this.cursor = Math.max(this.cursor ?? 0, head);
    this.heard = now();
    reportUp(this.name);
    const news = events.filter((event) => event.seq > seq);
    if (events.length)
      this.show({
        state: apply(state, news),
        seq: Math.max(seq, head),
        log: [...log, ...events.map(lineOnly)],
      });
    this.saving ||= window.setTimeout(this.save, SAVE_AFTER_MS);
  }

  private show(part: Partial<Picture>): void {
    this.latest = { ...this.latest, ...part };
    whenSteady(() => this.set(this.latest));
  }

  private save = (): void => {
    this.saving = 0;
    if (!this.latest.state) return;
    keep(this.name, { picture: { ...this.latest, log: this.latest.log.slice(-50) }, heard: this.heard });
  };
}

const feeds = new Map<number, Feed>();

/** One socket for each incident, however many parts of the screen show it. */
export function useIncident(id: number): Picture & { loadEarlier(): Promise<void> } {
  const feed = useMemo(() => {
    const shared = feeds.get(id) ?? new Feed(id);
    feeds.set(id, shared);
    shared.users++;
    return shared;
  }, [id]);
  useLayoutEffect(
    () => () => {
      if (--feed.users) return;
      feed.close();
      feeds.delete(id);
    },
    [feed, id],
  );
  return { ...useStore(feed), loadEarlier: () => feed.loadEarlier() };
}
