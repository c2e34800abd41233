import { useState } from "preact/hooks";
import type { Patient, Schemas } from "../api/types";
import { span } from "../hospitals/standing";
import { now, useNow } from "../live/clock";
import { answerText } from "../patient/words";
import { showDialog } from "../ui/dialog";
import { CheckOff, Panel } from "../ui/parts";
import { Chip, Chips } from "./Chips";
import { clockTime, lastTimeItWas } from "./clockTime";
import { askNumber, KeypadDialog } from "./Keypad";
import { type Run, tap } from "./run";
import { UnsentTag } from "./UnsentTag";

const UNKNOWN = "Unknown";
const MOST_NUMBER_CHIPS = 13;
const SEXES: [NonNullable<Patient["sex"]>, string][] = [
  ["female", "Female"],
  ["male", "Male"],
  ["other", "Other"],
];
const MINUTES_AGO = { "Just now": 0, "15 min ago": 15, "30 min ago": 30, "1 h ago": 60, "2 h ago": 120 };

export function KeyFacts({ run }: { run: Run }) {
  const { alert, age, sex } = run.patient;
  const askAge = () =>
    askNumber({
      title: "Age in years",
      least: 0,
      most: 130,
      save: (age) => tap(run, "patient.update", { age }),
    });
  return (
    <Panel
      title="Key facts"
      class="alert-facts"
      tools={<UnsentTag run={run} of={["patient.update", "patient.key_facts"]} />}
    >
      <Chips legend="Age and sex">
        <Chip chosen={age !== null} onClick={askAge}>
          {age === null ? "Age" : `Age ${age || "under 1"}`}
        </Chip>
        {SEXES.map(([value, label]) => (
          <Chip
            key={value}
            chosen={sex === value}
            onClick={() => sex === value || tap(run, "patient.update", { sex: value })}
          >
            {label}
          </Chip>
        ))}
      </Chips>
      {alert && run.keyFacts?.[alert]?.map((fact) => <Fact key={fact.key} run={run} fact={fact} />)}
    </Panel>
  );
}

function Fact({ run, fact }: { run: Run; fact: Schemas["KeyFact"] }) {
  const { key, label, asks, choices = [], least = 0, most = 0 } = fact;
  const known = run.patient.key_facts?.find((answer) => answer.key === key);
  const save = (answer: string | number) => tap(run, "patient.key_facts", { facts: { [key]: answer } });
  const saveTime = (moment: number) => save(new Date(moment).toISOString());
  // A second tap takes the answer back.
  const chip = (text: string) => (
    <Chip key={text} chosen={known?.text === text} onClick={() => save(known?.text === text ? "" : text)}>
      {text}
    </Chip>
  );
  const numbers = asks === "number" ? most - least + 1 : 0;
  return (
    <Chips
      legend={
        <>
          {label}
          {known && (
            <>
              : <strong>{answerText(known, run.timezone, now())}</strong>
            </>
          )}
        </>
      }
    >
      {asks === "time" && (
        <>
          {Object.entries(MINUTES_AGO).map(([text, minutes]) => (
            <Chip key={text} onClick={() => saveTime(now() - minutes * 60_000)}>
              {text}
            </Chip>
          ))}
          <Chip
            onClick={() => showDialog(<ClockDialog title={label} timezone={run.timezone} save={saveTime} />)}
          >
            Clock time
          </Chip>
        </>
      )}
      {numbers > MOST_NUMBER_CHIPS ? (
        <Chip onClick={() => askNumber({ title: label, least, most, save })}>Enter a number</Chip>
      ) : (
        Array.from({ length: numbers }, (_, index) => chip(String(least + index)))
      )}
      {[...new Set([...choices, UNKNOWN])].map(chip)}
    </Chips>
  );
}

function ClockDialog({
  title,
  timezone,
  save,
}: {
  title: string;
  timezone: string;
  save(moment: number): unknown;
}) {
  const [typed, setTyped] = useState("");
  const [dayEarlier, setDayEarlier] = useState(false);
  const moment = useNow();
  const time = clockTime(typed);
  const then = time && lastTimeItWas(time, moment, timezone, Number(dayEarlier));
  return (
    <KeypadDialog
      title={title}
      length={4}
      shown={time ?? typed}
      note={then ? `${span(moment - then)} ago` : "On the 24-hour clock, such as 1340"}
      typed={typed}
      onChange={setTyped}
      save={then ? () => save(then) : undefined}
    >
      <CheckOff done={dayEarlier} onClick={() => setDayEarlier(!dayEarlier)}>
        A day earlier
      </CheckOff>
    </KeypadDialog>
  );
}
