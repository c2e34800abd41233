import type {
  Action,
  Command,
  CommandFunction,
  Done,
  Fields,
  FieldsOf,
  LogEvent,
  Me,
  Profile,
  Schemas,
  State,
  Unit,
} from "../api/types";
import { useIncident } from "../live/incident";
import { delivered, queue } from "../live/queue";
import { useStore } from "../live/store";
import { signedIn } from "../shell/session";
import { naturally, timeOfDay } from "../ui/format";
import { complain } from "../ui/toasts";
import { send } from "./actions";

// When dispatch or an aide does one of these, it is recorded on command's behalf (P1).
const COMMANDS_OWN =
  /^(command\.(offer|terminate|mode|post|vest|settle|withdraw|decline)|incident\.(stabilize|under_control|escalate)|unit\.(assign|release|release_many|recall|sign_off)|position\.(?!read_back).*|dispatch\.(update|request)|mayday\.(acknowledge|check|resolve)|par\.close|evacuation\.end|crew\.move|(organization|unified|objective|plan|resources|media|agency|worksheet|strategy|marker|clock|rescue|landing_zone|helicopter)\..*)$/;
const EMS_COMMANDS_OWN = /^(casualties\.estimate|hospital\.message.*|position\.delegate)$/;

export const WORKING: Unit["status"][] = ["dispatched", "on_scene", "transporting", "releasing"];

/** An ambulance that is released at the hospital is `releasing`, and is not there. */
export const isPresent = ({ status, away }: Unit) =>
  status === "on_scene" || (status === "releasing" && !away);

/** Whether the unit has gone, and one of its crew has stayed to command. */
export const leftSomeone = (unit: Unit) => !isPresent(unit) && unit.crew.some(({ on_scene }) => on_scene);

/** One incident as one person sees it, and their way of acting on it. */
export class Board {
  readonly incident: Schemas["IncidentEntity"];

  constructor(
    readonly id: number,
    readonly me: Me,
    readonly seq: number,
    readonly state: State,
    readonly log: LogEvent[],
    readonly loadEarlier: (() => Promise<void>) | null,
  ) {
    this.incident = state.incident[id] as Schemas["IncidentEntity"];
  }

  get open(): boolean {
    return this.incident.status === "open";
  }

  get units(): Unit[] {
    return Object.values(this.state.unit).sort((a, b) => naturally(a.label, b.label));
  }

  get working(): Unit[] {
    return this.units.filter((unit) => WORKING.includes(unit.status));
  }

  get myUnit(): Unit | undefined {
    const riding = this.units.find((unit) => unit.crew.some(({ username }) => username === this.me.username));
    return riding ?? this.state.unit[this.me.unit ?? ""];
  }

  /** A4: whoever drove off does not answer for a commander who stayed behind. */
  get unitToAnswerFor(): Unit | undefined {
    const unit = this.myUnit;
    const droveOff = unit?.crew.some(({ username, on_scene }) => username === this.me.username && !on_scene);
    return unit && droveOff && leftSomeone(unit) ? undefined : unit;
  }

  get onScene(): Schemas["CrewMember"][] {
    return this.units.flatMap((unit) => unit.crew.filter((member) => member.on_scene));
  }

  command(which: string): Command | undefined {
    const command = this.state.command[which];
    return command?.status === "active" ? command : undefined;
  }

  rules(which = "incident"): Profile {
    return (this.state.rules[which] as Schemas["RulesEntity"]).profile;
  }

  holds(which: string): boolean {
    const seated =
      which === "incident" &&
      Object.values(this.state.seat).some(({ holder }) => holder === this.me.username);
    return seated || this.command(which)?.holder === this.me.username;
  }

  get position(): Schemas["PositionEntity"] | undefined {
    return Object.values(this.state.position).find(({ holder }) => holder === this.me.username);
  }

  get scribe(): boolean {
    return this.me.role === "dispatcher" || (this.position?.duty === "aide" && !this.position.pending);
  }

  /** Whether this person commands, or writes for those who do. The server has the last word. */
  get inCharge(): boolean {
    return this.scribe || this.holds("incident") || this.holds("ems");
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

  act(action: Action, fields: Fields): Promise<Done | null> {
    return send(this.id, action, { by: this.behalf(action, fields), ...fields });
  }

  /** Acts from a button, where a refusal has no form to be shown in. */
  tap<A extends Action>(action: A, fields?: FieldsOf<A>): Promise<unknown> {
    return this.act(action, fields ?? {}).catch(complain);
  }

  private behalf(action: Action, fields: Fields): string | undefined {
    const medical = EMS_COMMANDS_OWN.test(action);
    const which = medical ? "ems" : ((fields.function as CommandFunction | undefined) ?? "incident");
    const writes = this.scribe || (which === "ems" && this.holds("incident"));
    if (!writes || this.holds(which) || !(medical || COMMANDS_OWN.test(action))) return undefined;
    return (this.command(which) ?? (medical || fields.function ? undefined : this.command("ems")))?.holder;
  }
}

export function useBoard(id: number): { board: Board | null; refused: string | null } {
  const { seq, state, log, logFrom, loadEarlier, refused } = useIncident(id);
  return {
    board: state && new Board(id, signedIn().me, seq, state, log, logFrom ? loadEarlier : null),
    refused,
  };
}

/** Whether this device has recorded something for a unit that the board does not show yet. */
export function useAwaited(board: Board, unit: string | undefined): (action: Action) => boolean {
  const unsent = useStore(queue).filter(({ refused }) => !refused);
  const unheard = useStore(delivered).filter(({ seq }) => seq > board.seq);
  const own = [...unsent, ...unheard].filter(
    ({ incident, fields }) => incident === board.id && fields.unit === unit,
  );
  return (action) => own.some((entry) => entry.action === action);
}
