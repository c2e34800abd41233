import { useState } from "preact/hooks";
import { showMenu } from "../ui/dialog";
import { Problem } from "../ui/Problem";
import { Button, Facts, Strip } from "../ui/parts";
import { ask } from "../ui/question";
import { Takeover } from "../ui/Takeover";
import { ToastLine } from "../ui/toasts";
import { doNothing, SideBySide, Specimen } from "./Specimen";

const REFUSAL = new Error("A crew has at least 1 person.");
// Below every real alarm.
const SAMPLE_RANK = -1;

export function Messages() {
  return (
    <>
      <Specimen title="Strip" use="A strip stays across the screen for as long as its message holds.">
        <Strip>This is for your information.</Strip>
        <Strip variant="warning" actions={<Button onClick={doNothing}>Copy</Button>}>
          This needs an answer.
        </Strip>
        <Strip variant="alarm" actions={<Button onClick={doNothing}>Open</Button>}>
          This is an alarm.
        </Strip>
        <Strip variant="alarm" huge>
          This is read from across a room.
        </Strip>
      </Specimen>
      <Specimen
        title="Toast and Problem"
        use="A toast says what just happened. A problem says why a form was refused."
      >
        <ToastLine
          shown={{ tone: "done", text: "Engine 2 is on air.", button: { label: "Undo", onClick: doNothing } }}
        />
        <ToastLine shown={{ tone: "warning", text: "Crews are inside with no RIT." }} />
        <ToastLine shown={{ tone: "error", text: "Only command can release a unit." }} />
        <Problem error={REFUSAL} />
      </Specimen>
      <Specimen
        title="Dialog, question and Takeover"
        use="These cover the screen, so each opens from a button."
      >
        <Overlays />
      </Specimen>
    </>
  );
}

function Overlays() {
  const [takenOver, setTakenOver] = useState(false);
  const close = () => setTakenOver(false);
  const menu = () => showMenu("A menu", ["A heading", ["One item", doNothing], ["Another", doNothing]]);
  return (
    <SideBySide>
      <Button onClick={menu}>Open a menu</Button>
      <Button onClick={() => ask("This is only a sample.", "Go ahead").catch(doNothing)}>
        Ask a question
      </Button>
      <Button onClick={() => setTakenOver(true)}>Take over the screen</Button>
      {takenOver && (
        <Takeover label="Sample takeover" rank={SAMPLE_RANK} dismiss={close}>
          <header>
            <h2>Sample takeover</h2>
          </header>
          <Facts of={{ "Used for": "An emergency that must be answered" }} />
          <Button size="big" onClick={close}>
            Close
          </Button>
        </Takeover>
      )}
    </SideBySide>
  );
}
