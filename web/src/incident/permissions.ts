// Reads what the server said that this person may do. The client has no rules of authority of its own.
import type { Action, Fields, Schemas, State } from "../api/types";

export type Permissions = Schemas["Permissions"];

/** The grants that cover an action on these fields. One that is not given yet may still be chosen to fit. */
export function grantsFor(permissions: Permissions, state: State, action: Action, fields: Fields) {
  function holds({ field, kind, attribute, values }: Schemas["Condition"]): boolean {
    const named = fields[field];
    if (named === undefined) return true;
    if (!(named && kind && attribute)) return values.includes(named as string | null);
    const entity = state[kind as keyof State][String(named)] as Fields | undefined;
    return !entity || values.includes(entity[attribute] as string | null);
  }
  return (permissions.actions[action] ?? []).filter(({ when }) => when.every(holds));
}
