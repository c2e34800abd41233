// The board as its author knows it: the server's picture, with what this device has not yet sent laid over it.

import type { Me, State } from "../../api/types";
import type { Entry } from "../../live/queue";
import { applyToCommand } from "./command";
import { Draft } from "./draft";
import { applyToEmergencies } from "./emergencies";
import { applyToPars } from "./pars";
import { applyToPatients } from "./patients";
import { applyToUnits } from "./units";

export interface Unsent {
  /** Oldest first. One that the server has taken has a `seq`, and is here until the board shows it. */
  entries: (Entry & { seq?: number })[];
  /** The entities that are shown other than as the server has them. */
  changed: Set<object>;
}

export const NOTHING_UNSENT: Unsent = { entries: [], changed: new Set() };

export const unitNamedIn = ({ fields }: Entry) => ("unit" in fields ? fields.unit : undefined);

/**
 * Command's own record of a PAR or a mayday stands at once. A crew's does not, because command has not heard it.
 * The server's event may come before its answer, so an entry must be harmless on a state that already has it.
 */
export function withUnsent(
  known: State,
  entries: Unsent["entries"],
  me: Me,
  inCharge: boolean,
): [State, Unsent] {
  if (!entries.length) return [known, NOTHING_UNSENT];
  const draft = new Draft(known, me);
  const steps = [
    applyToPatients,
    applyToUnits,
    ...(inCharge ? [applyToCommand, applyToEmergencies, applyToPars] : []),
  ];
  for (const entry of entries) {
    draft.delivered = !!entry.seq;
    for (const apply of steps) apply(draft, entry);
  }
  return [draft.state, { entries, changed: draft.changed }];
}
