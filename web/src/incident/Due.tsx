import type { Prompt } from "../api/types";
import { Button, Empty, Panel, Row, Rows } from "../ui/parts";
import type { Board } from "./board";
import { handlerFor, usePrompts } from "./prompts";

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
