import type { Action, FieldsOf, Prompt } from "../api/types";
import { useNow } from "../live/clock";
import { Button, type ClickHandler, Empty, Panel, Row, Rows } from "../ui/parts";
import { showError } from "../ui/toasts";
import type { Board } from "./board";
import { openForm } from "./forms";

const URGENCIES = ["alarm", "due", "suggested"];
// Among equals, whatever settles who is in command comes first.
const SECTIONS = ["pars", "discrepancies", "vacancy", "transfers", "interior_work", "medical", "hospitals"];

export function usePrompts(board: Board, wanted: (prompt: Prompt) => boolean): Prompt[] {
  const now = useNow();
  const place = (section: string) =>
    SECTIONS.includes(section) ? SECTIONS.indexOf(section) : SECTIONS.length;
  return Object.values(board.state.due)
    .sort((a, b) => place(a.id) - place(b.id) || a.id.localeCompare(b.id))
    .flatMap((section) => section.prompts)
    .filter((prompt) => wanted(prompt) && (!prompt.not_before || Date.parse(prompt.not_before) <= now))
    .sort((a, b) => URGENCIES.indexOf(a.urgency) - URGENCIES.indexOf(b.urgency));
}

function handlerFor(board: Board, prompt: Prompt): ClickHandler {
  // The server chose both the action and its fields, and the schema cannot say that they match.
  const [action, given] = [prompt.action, prompt.fields] as [Action, FieldsOf<Action>];
  const fields = prompt.person ? { ...given, by: prompt.person } : given;
  if (!board.may(action, fields)) return undefined;
  return prompt.ask
    ? () => openForm(board, action, fields)
    : () => board.act(action, fields).catch(showError);
}

export function Prompts({ board, prompts }: { board: Board; prompts: Prompt[] }) {
  return (
    <Rows class="due">
      {prompts.map((prompt) => (
        <Row
          key={prompt.code + prompt.text + JSON.stringify(prompt.fields)}
          urgency={prompt.urgency}
          actions={
            <Button
              variant={prompt.urgency === "alarm" ? "danger" : "plain"}
              onClick={handlerFor(board, prompt)}
            >
              {prompt.button}
            </Button>
          }
        >
          {prompt.text}
        </Row>
      ))}
    </Rows>
  );
}

export function Due({ board, wanted }: { board: Board; wanted(prompt: Prompt): boolean }) {
  const prompts = usePrompts(board, wanted);
  return (
    <Panel
      title="Due now"
      scrolls
      class="due-panel"
      tools={prompts.length > 0 && <span class="count">{prompts.length}</span>}
    >
      {prompts.length ? (
        <Prompts board={board} prompts={prompts} />
      ) : (
        <Empty icon="allClear">Nothing is due.</Empty>
      )}
    </Panel>
  );
}
