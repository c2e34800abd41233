import type { Action, Fields } from "../../api/types";
import { go } from "../../shell/router";
import { showForm } from "../../ui/form";
import { complain } from "../../ui/toasts";
import type { Board } from "../board";
import { commandForms } from "./command";
import { medicalForms } from "./medical";
import { planForms } from "./plan";
import { safetyForms } from "./safety";
import { unitForms } from "./units";

const FORMS = { ...commandForms, ...unitForms, ...planForms, ...safetyForms, ...medicalForms };

/** Asks for whatever an action needs beyond the fields given. */
export async function openForm(board: Board, action: Action, given: Fields = {}): Promise<void> {
  if (action === "patient.triage") return go(`/incidents/${board.id}/triage`);
  try {
    const spec = await FORMS[action]?.(board, given);
    if (!spec) return void (await board.act(action, given));
    showForm({
      send: (values) => board.act(action, { ...given, ...values }),
      ...spec,
      values: { ...spec.values, ...given },
    });
  } catch (error) {
    complain(error as Error);
  }
}

/** Makes presses for buttons and menus. Each opens an action's form, with `shared` filled in. */
export function formPresses(board: Board, shared: Fields = {}) {
  return (action: Action, more?: Fields) => () => openForm(board, action, { ...shared, ...more });
}
