import type { Action, FieldsOf, Given } from "../../api/types";
import { sceneForms } from "../../scenes/forms";
import { go } from "../../shell/router";
import { type MenuItem, whileLoading } from "../../ui/dialog";
import { valuesOf } from "../../ui/labels";
import type { ClickHandler } from "../../ui/parts";
import { showError } from "../../ui/toasts";
import type { Board } from "../board";
import { boardForms } from "./board";
import { commandForms } from "./command";
import { correctionForms } from "./corrections";
import { medicalForms } from "./medical";
import { planForms } from "./plan";
import { policeForms } from "./police";
import { safetyForms } from "./safety";
import { customForm, type Forms, type MenuSection } from "./shared";
import { sizeUpForms } from "./sizeUp";
import { unitForms } from "./units";

const FORMS: Forms = {
  ...commandForms,
  ...sizeUpForms,
  ...boardForms,
  ...unitForms,
  ...planForms,
  ...safetyForms,
  ...policeForms,
  ...medicalForms,
  ...correctionForms,
  ...sceneForms,
};

/** Asks for whatever an action needs beyond the fields given. An action with no form is sent at once. */
export async function openForm<A extends Action>(
  board: Board,
  action: A,
  given: Given<A> = {},
): Promise<void> {
  if (action === "patient.triage") return go(`/incidents/${board.id}/triage`);
  // The compiler has checked each field's name and type. Only the server checks that none is missing.
  const complete = (entered: Given<A>) => ({ ...given, ...entered }) as FieldsOf<A>;
  try {
    const making = FORMS[action]?.(board, given);
    const form = making instanceof Promise ? await whileLoading(making) : making;
    if (!form) return void (await board.act(action, complete({})));
    if ("show" in form) return form.show(board);
    const { send = (fields) => board.act(action, fields) } = form.spec;
    customForm<FieldsOf<A>>({
      ...form.spec,
      values: { ...form.spec.values, ...given },
      send: (entered) => send(complete(entered)),
    }).show(board);
  } catch (error) {
    showError(error as Error);
  }
}

/** A click handler that opens the action's form, or undefined if this person may not do the action. */
export function offerForm<A extends Action>(board: Board, action: A, given: Given<A> = {}): ClickHandler {
  return board.may(action, given) ? () => openForm(board, action, given) : undefined;
}

/** The buttons of the forms that asked, with `inMoreMenu`, to be in this section. */
export const moreMenuItems = (board: Board, section: MenuSection): MenuItem[] =>
  valuesOf<Action>(FORMS).map((action) => {
    const menu = FORMS[action]?.menu;
    return menu?.section === section && [menu.label, offerForm(board, action)];
  });
