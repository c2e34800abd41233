import type { Me, Profile, Schemas, State } from "../../api/types";

type EntityOf<Kind extends keyof State> = State[Kind][string];

/** A copy of the server's state, for unsent entries to change. */
export class Draft {
  /** The entities that are shown other than as the server has them. */
  readonly changed = new Set<object>();
  /** Whether the entry being applied has reached the server, and only waits for the board to catch up. */
  delivered = false;
  readonly state: State;

  constructor(
    known: State,
    readonly me: Me,
  ) {
    this.state = { ...known };
  }

  get incident(): Schemas["IncidentEntity"] {
    return Object.values(this.state.incident)[0] as Schemas["IncidentEntity"];
  }

  get rules(): Profile {
    return (this.state.rules.incident as Schemas["RulesEntity"]).profile;
  }

  put<Kind extends keyof State>(kind: Kind, before: EntityOf<Kind>, change: Partial<EntityOf<Kind>> = {}) {
    const after: EntityOf<Kind> = { ...before, ...change };
    this.state[kind] = { ...this.state[kind], [after.id]: after };
    if (!this.delivered) this.changed.add(after);
    return after;
  }

  remove(kind: keyof State, id: string): void {
    const { [id]: _, ...rest } = this.state[kind];
    Object.assign(this.state, { [kind]: rest });
  }
}

export const later = (at: string, seconds: number) => new Date(Date.parse(at) + seconds * 1000).toISOString();

/** Something made on this device goes by its `ref`, even after the server has given it an id. */
export const named = <T extends { id: string; ref: string }>(
  among: Record<string, T>,
  name?: string | null,
) => (name ? (among[name] ?? Object.values(among).find(({ ref }) => ref === name)) : undefined);
