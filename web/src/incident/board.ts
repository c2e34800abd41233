import { useMemo } from "preact/hooks";
import { newKey } from "../api/http";
import type {
  Action,
  Command,
  CommandFunction,
  Done,
  Fields,
  FieldsOf,
  Given,
  LogEvent,
  Me,
  Profile,
  Schemas,
  State,
  Unit,
} from "../api/types";
import { msSince, now } from "../live/clock";
import { canQueue } from "../live/declarations";
import { type Feed, useFeeds } from "../live/feed";
import { delivered, type Entry, isEntryOf, queue } from "../live/queue";
import { useStore } from "../live/store";
import { signedIn, welcome } from "../shell/session";
import { compareLabels, timeOfDay } from "../ui/format";
import type { ClickHandler } from "../ui/parts";
import { showError } from "../ui/toasts";
import { send } from "./actions";
import { grantsFor, type Permissions } from "./permissions";
import { NOTHING_UNSENT, unitNamedIn, withUnsent } from "./unsent/overlay";

export const WORKING: Unit["status"][] = ["dispatched", "on_scene", "transporting", "releasing"];

/** With no signal the server can give no id, so the device names the PAR or the mayday that these start. */
const MAY_CALL_PAR: Action[] = [
  "par.start",
  "mayday.declare",
  "evacuation.order",
  "strategy.declare",
  "benchmark.mark",
];

/** A board that was kept by an earlier release lacks these kinds. */
const LATER_KINDS = {
  alarm: {},
  benchmark: {},
  callout: {},
  callout_member: {},
  call_note: {},
  caller: {},
  discrepancy: {},
  held_entry: {},
  place: {},
  team_page: {},
  event: {},
  event_patients: {},
  raised_alert: {},
};

/** An ambulance that is released at the hospital is `releasing`, and is not there. */
export const isPresent = ({ status, away }: Unit) =>
  status === "on_scene" || (status === "releasing" && !away);

/** Whether the unit has gone, and one of its crew has stayed to command. */
export const leftCommanderBehind = (unit: Unit) =>
  !isPresent(unit) && unit.crew.some(({ on_scene }) => on_scene);

export const assignmentOf = (unit?: Unit) => [unit?.task, unit?.place].filter(Boolean).join(", ");

/** Those who are named, and then how many are not. */
export function crewNames({ crew, headcount }: Unit): string[] {
  const unnamed = (headcount ?? 0) - crew.length;
  return [...crew.map(({ name }) => name), ...(unnamed > 0 ? [`${unnamed} not named`] : [])];
}

/** One incident as one person sees it, and their way of acting on it. */
export class Board {
  readonly incident: Schemas["IncidentEntity"];
  /** By label. They are sorted once, because every tile reads them each second. */
  readonly units: readonly Unit[];

  constructor(
    readonly id: number,
    readonly me: Me,
    readonly seq: number,
    readonly state: State,
    readonly log: LogEvent[],
    readonly loadEarlier: (() => Promise<void>) | null,
    readonly unsent = NOTHING_UNSENT,
    private readonly permissions?: Permissions,
  ) {
    this.incident = state.incident[id] as Schemas["IncidentEntity"];
    this.units = Object.values(state.unit).sort((a, b) => compareLabels(a.label, b.label));
  }

  get open(): boolean {
    return this.incident.status === "open";
  }

  /** Such as "#26-0412 at 12 Oak St". A board that was kept by the first release has no number. */
  get name(): string {
    const { number, address } = this.incident;
    return number ? `#${number} at ${address}` : address;
  }

  get working(): Unit[] {
    return this.units.filter((unit) => WORKING.includes(unit.status));
  }

  /** The units that have a tile on the command board. */
  get drawn(): Unit[] {
    return this.units.filter((unit) => WORKING.includes(unit.status) || leftCommanderBehind(unit));
  }

  get myUnit(): Unit | undefined {
    const riding = this.units.find((unit) => unit.crew.some(({ username }) => username === this.me.username));
    return riding ?? this.state.unit[this.me.unit ?? ""];
  }

  /** Whoever drove off does not answer for a commander who stayed behind. */
  get unitToAnswerFor(): Unit | undefined {
    const unit = this.myUnit;
    const droveOff = unit?.crew.some(({ username, on_scene }) => username === this.me.username && !on_scene);
    return unit && droveOff && leftCommanderBehind(unit) ? undefined : unit;
  }

  get onScene(): Schemas["CrewMember"][] {
    return this.units.flatMap((unit) => unit.crew.filter((member) => member.on_scene));
  }

  get openMaydays(): Schemas["MaydayEntity"][] {
    return Object.values(this.state.mayday).filter(({ status }) => status !== "resolved");
  }

  get evacuation(): Schemas["EvacuationEntity"] | undefined {
    return Object.values(this.state.evacuation).find(({ ended_at }) => !ended_at);
  }

  /** Whether an evacuation has called the crew out, and it has had no task since. */
  isCalledOut({ status, duty, task_since }: Unit): boolean {
    const order = Object.values(this.state.evacuation).at(-1);
    if (!order || status !== "on_scene") return false;
    const hasNewerTask = !!duty && Date.parse(task_since ?? "") > Date.parse(order.ordered_at);
    return !hasNewerTask && (!order.ended_at || duty === "interior");
  }

  /** This person's entries that still stand, oldest first. */
  private get ownEntries(): LogEvent[] {
    const struck = new Set(this.log.map(({ strikes }) => strikes));
    return this.log.filter(
      ({ actor, recorded_by, seq, strikes }) =>
        !strikes && !struck.has(seq) && [actor, recorded_by].includes(this.me.username),
    );
  }

  get latestEntry(): LogEvent | undefined {
    return this.ownEntries.at(-1);
  }

  /** This person's latest entry that can be taken back, if they still may. */
  get undoable(): LogEvent | undefined {
    const last = this.ownEntries.findLast(({ undoable }) => undoable);
    return last && this.may(last.type as Action) ? last : undefined;
  }

  command(which: string): Command | undefined {
    const command = this.state.command[which];
    return command?.status === "active" ? command : undefined;
  }

  rules(which = "incident"): Profile {
    return (this.state.rules[which] as Schemas["RulesEntity"]).profile;
  }

  /** Whether that is this person or, on a rig's tablet, someone who is named on its crew. */
  speaksFor(person?: string | null): boolean {
    const crew = this.me.tablet ? (this.myUnit?.crew ?? []) : [this.me];
    return crew.some(({ username }) => username === person);
  }

  /** Whether this person holds the command, or a seat in its unified command. */
  holds(which: string): boolean {
    const seated =
      which === "incident" &&
      Object.values(this.state.seat).some(({ holder }) => holder === this.me.username);
    return seated || this.speaksFor(this.command(which)?.holder);
  }

  get position(): Schemas["PositionEntity"] | undefined {
    return Object.values(this.state.position).find(({ holder }) => this.speaksFor(holder));
  }

  /** Whether this person commands, or writes for those who do. */
  get inCharge(): boolean {
    return !!this.permissions?.records_for_others;
  }

  /** The command that this person acts in: EMS if that is the only one they hold. */
  get ownFunction(): CommandFunction {
    return this.holds("ems") && !this.holds("incident") ? "ems" : "incident";
  }

  /** Whether this person records for command without holding it, as dispatch or an aide does. */
  get isScribe(): boolean {
    return this.inCharge && !this.holds("incident") && !this.holds("ems");
  }

  /** Whether the server would let this person do it, or record it for whoever `by` names. */
  may<A extends Action>(action: A, fields: Given<A> = {}): boolean {
    // A board that the first release kept has no permissions until the signal is back.
    if (!this.permissions) return canQueue(action);
    const { by } = fields;
    if (by && by !== this.me.username)
      return this.speaksFor(by) || (this.inCharge && !this.permissions.cannot_record_for.includes(by));
    return this.grants(action, fields).some((grant) => !(by && grant.by));
  }

  grants<A extends Action>(action: A, fields: Given<A> = {}): Schemas["Grant"][] {
    return this.permissions ? grantsFor(this.permissions, this.state, action, fields) : [];
  }

  inMayday(unit: string): boolean {
    return this.openMaydays.some((mayday) => mayday.unit === unit);
  }

  label(unit: string): string {
    return this.state.unit[unit]?.label ?? unit;
  }

  time(moment: string | number): string {
    return timeOfDay(moment, this.incident.timezone);
  }

  /** The incident's own time. It stops at the close, and a replay's runs at its own pace. */
  clock(now: number): number {
    const { closed_at, opened_at, pace, pace_from } = this.incident;
    if (closed_at) return Date.parse(closed_at);
    return pace_from ? Date.parse(opened_at) + (now - Date.parse(pace_from)) * pace : now;
  }

  /** How long a timer has run. */
  elapsed(since: string): number {
    const moment = now();
    return this.clock(moment) === moment ? msSince(since) : this.clock(moment) - Date.parse(since);
  }

  /** What this device holds for the incident and the server does not. */
  get notSent(): Entry[] {
    return this.unsent.entries.filter(({ seq }) => !seq);
  }

  /** Whether an entity is shown with a change that the server does not have. */
  isNotSent(shown: object): boolean {
    return this.unsent.changed.has(shown);
  }

  /** The latest such entry that this device has made for a unit, if the board does not show it yet. */
  pendingEntry<A extends Action>(action: A, unit: string): Entry<A> | undefined {
    return this.unsent.entries.filter(isEntryOf(action)).findLast((entry) => unitNamedIn(entry) === unit);
  }

  /** Sends an action, in command's name where this person acts for command. */
  act<A extends Action>(action: A, fields: FieldsOf<A>): Promise<Done | null> {
    const by = this.grants(action, fields)[0]?.by ?? undefined;
    const marks = canQueue(action) && {
      ...(MAY_CALL_PAR.includes(action) && { ref: `ref-${newKey()}` }),
      ...(this.isForCommand(action, fields.by ?? by) && { for_command: true }),
    };
    return send(this.id, action, { by, seen: this.seq, ...marks, ...fields });
  }

  /** The server holds such an entry back if command has changed hands before it arrives. */
  private isForCommand(action: Action, by?: string | null): boolean {
    const holder = this.command("incident")?.holder;
    return !!holder && (by ?? this.me.username) === holder && !action.startsWith("patient.");
  }

  /** Acts from a button, where a refusal has no form to be shown in. */
  async tap<A extends Action>(action: A, fields: FieldsOf<A>): Promise<unknown> {
    const last = queue.value.findLast(({ incident, refused }) => incident === this.id && !refused);
    const queued: Fields = last?.fields ?? {};
    const same = ([name, value]: [string, unknown]) => JSON.stringify(queued[name]) === JSON.stringify(value);
    // A second tap for what is still on its way adds nothing.
    if (last?.action === action && Object.entries(fields).every(same)) return;
    return this.act(action, fields).catch(showError);
  }

  /** A click handler for the action, or undefined if this person may not do it. */
  offer<A extends Action>(action: A, fields: FieldsOf<A>): ClickHandler {
    return this.may(action, fields) ? () => this.tap(action, fields) : undefined;
  }
}

interface Picture {
  seq: number;
  state: State | null;
  log: LogEvent[];
  permissions?: Permissions;
}

/** The server's picture of an incident, with this device's unsent entries laid over it. */
export function boardOf(
  id: number,
  picture: Picture,
  loadEarlier: Board["loadEarlier"] = null,
): Board | null {
  const { seq, state, log, permissions } = picture;
  const { me } = signedIn();
  if (!state || !me) return null;
  const entries = [
    ...delivered.value.filter((entry) => entry.seq > seq && !state.incident[id]?.merged_into),
    ...queue.value.filter(({ refused }) => !refused),
  ].filter(({ incident }) => incident === id);
  const [shown, unsent] = withUnsent(
    { ...LATER_KINDS, ...state },
    entries,
    me,
    !!permissions?.records_for_others,
  );
  return new Board(id, me, seq, shown, log, loadEarlier, unsent, permissions);
}

const boardOfFeed = (feed: Feed) =>
  boardOf(feed.id, feed.value, feed.value.logFrom ? () => feed.loadEarlier() : null);

function useBoardsOf(feeds: Feed[]): Board[] {
  const sources = [
    useStore(welcome),
    useStore(queue),
    useStore(delivered),
    feeds,
    ...feeds.map(({ value }) => value),
  ];
  return useMemo(() => feeds.flatMap((feed) => boardOfFeed(feed) ?? []), sources);
}

/** The boards that have loaded, each once. */
export const useBoards = (ids: (number | null)[]) =>
  useBoardsOf(useFeeds([...new Set(ids)].filter((id) => id !== null).sort((a, b) => a - b)));

export function useBoard(id: number): { board: Board | null; refused: string | null } {
  const feeds = useFeeds([id]);
  return { board: useBoardsOf(feeds)[0] ?? null, refused: feeds[0]?.value.refused ?? null };
}
