// What is due: the server's list, corrected by what this device knows and the server does not.

import type { Action, FieldsOf, Prompt } from "../api/types";
import { useNow } from "../live/clock";
import { outages } from "../live/outages";
import { useStore } from "../live/store";
import type { ClickHandler } from "../ui/parts";
import { showError } from "../ui/toasts";
import type { Board } from "./board";
import { withDevicePrompts } from "./devicePrompts";
import { openForm } from "./forms";

const URGENCIES = ["alarm", "due", "suggested"];
// Among equals, whatever settles who is in command comes first.
const SECTIONS = [
  "pars",
  "discrepancies",
  "vacancy",
  "transfers",
  "interior_work",
  "police_cover",
  "police_seat",
  "medical",
  "shared_tags",
  "hospitals",
];

export function usePrompts(board: Board, wanted: (prompt: Prompt) => boolean): Prompt[] {
  const now = useNow();
  const offline = Object.keys(useStore(outages)).length > 0;
  const place = (section: string) =>
    SECTIONS.includes(section) ? SECTIONS.indexOf(section) : SECTIONS.length;
  const fromServer = Object.values(board.state.due)
    .sort((a, b) => place(a.id) - place(b.id) || a.id.localeCompare(b.id))
    .flatMap((section) => section.prompts);
  return (board.inCharge && board.open ? withDevicePrompts(board, fromServer, offline) : fromServer)
    .filter((prompt) => wanted(prompt) && (!prompt.not_before || Date.parse(prompt.not_before) <= now))
    .sort((a, b) => URGENCIES.indexOf(a.urgency) - URGENCIES.indexOf(b.urgency));
}

export function handlerFor(board: Board, prompt: Prompt): ClickHandler {
  // The server chose both the action and its fields, and the schema cannot say that they match.
  const [action, given] = [prompt.action, prompt.fields] as [Action, FieldsOf<Action>];
  const fields = prompt.person ? { ...given, by: prompt.person } : given;
  if (!board.may(action, fields)) return undefined;
  return prompt.ask
    ? () => openForm(board, action, fields)
    : () => board.act(action, fields).catch(showError);
}
