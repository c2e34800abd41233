import { useState } from "preact/hooks";
import { checkbox, choice, count, multipleChoice, optionsOf, select, text, textArea } from "../ui/fields";
import { Form } from "../ui/form";
import { humanize } from "../ui/format";
import { COLORS } from "../ui/labels";
import {
  Button,
  ButtonGrid,
  ButtonRow,
  type ButtonVariant,
  CheckOff,
  Choice,
  ColorButton,
  LinkButton,
  Segments,
} from "../ui/parts";
import { doNothing, SideBySide, Specimen } from "./Specimen";

const VARIANTS: ButtonVariant[] = ["plain", "primary", "danger", "caution", "done", "quiet"];

export function Controls() {
  return (
    <>
      <Specimen
        title="Button and LinkButton"
        use="Each variant alone, with an icon, as an icon, busy and disabled."
      >
        {VARIANTS.map((variant) => (
          <SideBySide key={variant}>
            <Button variant={variant} onClick={doNothing}>
              {humanize(variant)}
            </Button>
            <Button variant={variant} icon="alarm" onClick={doNothing}>
              Icon
            </Button>
            <Button variant={variant} icon="add" aria-label="Add" onClick={doNothing} />
            <Button variant={variant} aria-busy onClick={doNothing}>
              Busy
            </Button>
            <Button variant={variant} disabled onClick={doNothing}>
              Disabled
            </Button>
          </SideBySide>
        ))}
        <ButtonRow>
          <LinkButton to="/design" icon="board">
            A link
          </LinkButton>
          <Button icon="more" onClick={doNothing}>
            In a ButtonRow
          </Button>
        </ButtonRow>
        <Button variant="primary" size="big" onClick={doNothing}>
          Big, for the next step
        </Button>
      </Specimen>
      <Specimen title="CheckOff and Segments" use="These take effect at once, with no form to send.">
        <Toggles />
      </Specimen>
      <Specimen
        title="ColorButton"
        use="A triage color always comes with its word. These are in a ButtonGrid."
      >
        <ButtonGrid>
          {COLORS.map((color) => (
            <ColorButton key={color} color={color} onClick={doNothing} />
          ))}
        </ButtonGrid>
      </Specimen>
      <Specimen
        title="Form and Choice"
        use="Choices are chips, and typing is the last resort. Send it to see a refusal."
      >
        <SampleForm />
        <Choice
          type="radio"
          label="Valley Regional"
          detail="A choice with a detail"
          checked={false}
          onChange={doNothing}
        />
      </Specimen>
    </>
  );
}

function Toggles() {
  const [done, setDone] = useState(false);
  const [protocol, setProtocol] = useState("start");
  return (
    <>
      <div>
        <CheckOff done={done} note="right away" onClick={() => setDone(!done)}>
          Primary search complete
        </CheckOff>
        <CheckOff done note="13:41" onClick={doNothing}>
          Water on the fire
        </CheckOff>
        <CheckOff done={false} disabled note="disabled" onClick={doNothing}>
          Under control
        </CheckOff>
      </div>
      <Segments<string>
        options={optionsOf({ start: "START", jumpstart: "JumpSTART", salt: "SALT" })}
        chosen={protocol}
        choose={setProtocol}
      />
    </>
  );
}

interface Sample {
  strategy: string;
  showing: string[];
  trapped: boolean;
  crew: number;
  address: string;
  channel: string;
  note: string;
}

const SampleForm = () => (
  <Form<Sample>
    fields={[
      choice("strategy", "One choice", optionsOf({ offensive: "Offensive", defensive: "Defensive" })),
      multipleChoice("showing", "Several choices", optionsOf({ smoke: "Smoke", fire: "Fire" })),
      checkbox("trapped", "Someone is trapped"),
      count("crew", "A count"),
      text("address", "Text", { hint: "A hint goes under its field." }),
      select("channel", "A long list", optionsOf({ one: "Tac 1", two: "Tac 2" })),
      textArea("note", "Longer text"),
    ]}
    values={{ strategy: "offensive", showing: ["smoke"], crew: 4, address: "1420 Oak St", channel: "one" }}
    submit="Send"
    send={() => Promise.reject(new Error("This form is only a sample, so nothing was sent."))}
  />
);
