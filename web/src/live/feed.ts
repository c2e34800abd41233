import { useLayoutEffect, useMemo, useState } from "preact/hooks";
import { get, Refusal } from "../api/http";
import type { LogEvent, Schemas, State, Unit } from "../api/types";
import { signedIn } from "../shell/session";
import { getItem, removeItem, setItem } from "../storage/items";
import { afterTouch } from "./afterTouch";
import { now } from "./clock";
import { whenPersonLeaves } from "./leaving";
import { reportDown, reportOpening, reportUp } from "./outages";
import { applyEvents } from "./reducer";
import { type Connection, connect } from "./socket";
import { Store } from "./store";

const LOG_PAGE = 150;
const SAVE_AFTER_MS = 1000;

interface FeedData {
  seq: number;
  state: State | null;
  /** Every event after `logFrom`, oldest first, without its changes. */
  log: LogEvent[];
  logFrom: number;
  refused: string | null;
  permissions?: Schemas["Permissions"];
}

const EMPTY: FeedData = { seq: 0, state: null, log: [], logFrom: 0, refused: null };

const withoutChanges = (event: LogEvent): LogEvent => ({ ...event, changes: [] });

function changesAuthority(
  { changes }: LogEvent,
  state: State,
  permissions: FeedData["permissions"],
): boolean {
  const me = signedIn()?.me;
  const mine = (unit?: Unit | null) =>
    unit && (unit.id === me?.unit || unit.crew.some(({ username }) => username === me?.username))
      ? `${unit.status} ${unit.crew.length}`
      : null;
  return changes.some(({ kind, id, data }) =>
    kind === "unit"
      ? mine(state.unit[id]) !== mine(data as Unit | null)
      : permissions?.depends_on.includes(kind),
  );
}

/** One incident's live state and log. It starts from the device's copy, and keeps that up to date. */
export class Feed extends Store<FeedData> {
  followers = 0;
  private latest: FeedData;
  private cursor: number | null = null;
  private lastHeard: number | null;
  private connection: Connection;
  private saveTimer = 0;
  private name: string;
  /** How often the permissions may have changed, and how many of those changes have been asked about. */
  private authorityChanges = { heard: 0, asked: 0 };
  /** The person's own unit at the last frame. The riding list can change it. */
  private ownUnit = signedIn()?.me?.unit;

  constructor(readonly id: number) {
    const cached = getItem<{ picture: FeedData; heard: number }>(`board/${id}`);
    super(cached?.picture ?? EMPTY);
    this.name = `board/${id}`;
    this.latest = this.value;
    this.lastHeard = cached?.heard ?? null;
    reportOpening(this.name, this.lastHeard);
    addEventListener("pagehide", this.save);
    this.connection = connect<{ events: LogEvent[]; head: number }>({
      prepare: () => this.prepare(),
      frame: ({ events, head }) => this.receive(events, head),
      down: () => this.latest.refused || reportDown(this.name, this.lastHeard),
      accessChanged: () => {
        this.cursor = null; // A refused socket gives no reason, and a snapshot does.
      },
    });
  }

  close(): void {
    this.connection.close();
    clearTimeout(this.saveTimer);
    removeEventListener("pagehide", this.save);
    reportUp(this.name);
  }

  async loadEarlier(): Promise<void> {
    const from = Math.max(0, this.latest.logFrom - LOG_PAGE);
    const { events } = await get<{ events: LogEvent[] }>(`incidents/${this.id}/events/?after=${from}`);
    const earlier = events.filter((event) => event.seq <= this.latest.logFrom).map(withoutChanges);
    this.show({ logFrom: Math.min(from, this.latest.logFrom), log: [...earlier, ...this.latest.log] });
  }

  /** A first load takes a snapshot. After that, the socket resumes from where it stopped. */
  private async prepare(): Promise<string> {
    try {
      if (this.cursor === null) {
        const snapshot = await get<{ seq: number; state: State }>(`incidents/${this.id}/`);
        const permissions = await this.fetchPermissions();
        this.cursor = Math.max(0, snapshot.seq - LOG_PAGE);
        this.lastHeard = now();
        this.show({ ...snapshot, permissions, log: [], logFrom: this.cursor, refused: null });
      }
      return `incidents/${this.id}/?after=${this.cursor}`;
    } catch (error) {
      if (error instanceof Refusal && error.status === 404) {
        this.show({ ...EMPTY, refused: error.message });
        removeItem(this.name);
        reportUp(this.name);
      }
      throw error;
    }
  }

  private receive(events: LogEvent[], head: number): void {
    const { state, seq, log } = this.latest;
    if (!state || (!events.length && head < seq)) {
      this.cursor = null; // The server has less than this screen: it was restored from a backup.
      this.connection.restart();
      return;
    }
    this.cursor = Math.max(this.cursor ?? 0, head);
    this.lastHeard = now();
    reportUp(this.name);
    const news = events.filter((event) => event.seq > seq);
    if (events.length)
      this.show({
        state: applyEvents(state, news),
        seq: Math.max(seq, head),
        log: [...log, ...events.map(withoutChanges)],
      });
    const ownUnit = signedIn()?.me?.unit;
    if (
      ownUnit !== this.ownUnit ||
      news.some((event) => changesAuthority(event, state, this.latest.permissions))
    )
      this.authorityChanges.heard++;
    this.ownUnit = ownUnit;
    if (this.authorityChanges.asked < this.authorityChanges.heard) this.refreshPermissions();
    this.saveTimer ||= window.setTimeout(this.save, SAVE_AFTER_MS);
  }

  private fetchPermissions = () => get<Schemas["Permissions"]>(`incidents/${this.id}/permissions/`);

  private refreshPermissions(): void {
    const { heard } = this.authorityChanges;
    this.authorityChanges.asked = heard;
    this.fetchPermissions().then(
      (permissions) => heard === this.authorityChanges.heard && this.show({ permissions }),
      () => this.authorityChanges.heard++, // The next frame tries again.
    );
  }

  private show(part: Partial<FeedData>): void {
    this.latest = { ...this.latest, ...part };
    afterTouch(() => this.set(this.latest));
  }

  private save = (): void => {
    this.saveTimer = 0;
    if (!this.latest.state) return;
    setItem(this.name, {
      picture: { ...this.latest, log: this.latest.log.slice(-50) },
      heard: this.lastHeard,
    });
  };
}

const feeds = new Map<number, Feed>();
whenPersonLeaves(() => {
  for (const feed of feeds.values()) feed.close();
  feeds.clear();
});

/** The latest that this device knows of an incident, whether or not it is on the screen. */
export const lastKnownState = (id: number): State | null =>
  (feeds.get(id)?.value ?? getItem<{ picture: FeedData }>(`board/${id}`)?.picture)?.state ?? null;

function follow(id: number): Feed {
  const feed = feeds.get(id) ?? new Feed(id);
  feeds.set(id, feed);
  feed.followers++;
  return feed;
}

function unfollow(feed: Feed): void {
  if (--feed.followers || feeds.get(feed.id) !== feed) return;
  feed.close();
  feeds.delete(feed.id);
}

/** One socket for each incident, however many parts of the screen show it. */
export function useFeeds(ids: number[]): Feed[] {
  const followed = useMemo(() => ids.map(follow), [ids.join()]);
  const [, redraw] = useState({});
  useLayoutEffect(() => {
    const watches = followed.map((feed) => feed.watch(() => redraw({})));
    return () => {
      for (const stop of watches) stop();
      for (const feed of followed) unfollow(feed);
    };
  }, [followed]);
  return followed;
}
