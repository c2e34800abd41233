import { useState } from "preact/hooks";
import type { Schemas } from "../api/types";
import { now } from "../live/clock";
import { delivered, queue, withdraw } from "../live/queue";
import { VitalsTrend } from "../patient/VitalsTrend";
import { READINGS, type Vitals } from "../patient/words";
import { closeDialog, Dialog, showDialog, showMenu } from "../ui/dialog";
import { timeOfDay } from "../ui/format";
import { Button, ButtonRow, Empty, Panel, Segments } from "../ui/parts";
import { ask } from "../ui/question";
import { showError } from "../ui/toasts";
import { Keypad } from "./Keypad";
import { doubtsAbout, type Readings } from "./readings";
import { useRecent } from "./recent";
import { type Run, tap } from "./run";
import { UnsentTag } from "./UnsentTag";

export const showVitals = (run: Run) => showDialog(<VitalsDialog run={run} />);

export function VitalsPanel({ run }: { run: Run }) {
  const sets = run.patient.vitals ?? [];
  const choose = () =>
    showMenu(
      "Strike which set?",
      sets.toReversed().map((set) => [nameOf(set, run.timezone), () => strike(run, set)]),
    );
  return (
    <Panel title="Vitals" tools={<UnsentTag run={run} of={["patient.vitals"]} />}>
      {sets.length ? (
        <VitalsTrend sets={sets} timezone={run.timezone} />
      ) : (
        <Empty>No vitals have been taken.</Empty>
      )}
      <ButtonRow>
        <Button icon="add" onClick={() => showVitals(run)}>
          New set
        </Button>
        {sets.length > 0 && <Button onClick={choose}>Strike a set</Button>}
      </ButtonRow>
    </Panel>
  );
}

function nameOf(set: Vitals, timezone: string): string {
  const readings = Object.entries(READINGS).flatMap(([label, { text }]) =>
    text(set) ? `${label} ${text(set)}` : [],
  );
  return `${timeOfDay(set.at, timezone)}: ${readings.join(", ")}`;
}

function strike(run: Run, set: Vitals): void {
  // A set that was made on this device goes by its entry's name until the board shows it.
  const waiting = queue.value.find(({ name }) => name === set.id);
  const sent = delivered.value.find(({ name }) => name === set.id);
  const strikeOnServer = (id: string) => tap(run, "patient.strike_vitals", { set: id });
  if (waiting) withdraw(waiting, ({ seq }) => strikeOnServer(`${waiting.incident}-${seq}`));
  else strikeOnServer(sent ? `${sent.incident}-${sent.seq}` : set.id);
}

function VitalsDialog({ run }: { run: Run }) {
  const vitals = useRecent()?.vitals ?? [];
  const [typed, setTyped] = useState<Record<string, string>>({});
  const [index, setIndex] = useState(0);
  const [minutesAgo, setMinutesAgo] = useState("0");
  const readings: Readings = Object.fromEntries(
    Object.entries(typed).flatMap(([key, text]) => (text ? [[key, Number(text)]] : [])),
  );
  const any = Object.keys(readings).length > 0;
  const current: Schemas["Vital"] | undefined = vitals[index];

  async function save(): Promise<void> {
    const at = new Date(now() - Number(minutesAgo) * 60_000).toISOString();
    const doubts = doubtsAbout(readings, vitals);
    if (doubts.length) await ask(`${doubts.join(" ")} Check the numbers.`, "Send them as they are");
    closeDialog();
    tap(run, "patient.vitals", { ...readings, at, confirmed: doubts.length ? ["impossible_vitals"] : [] });
  }

  async function close(): Promise<void> {
    if (any) await ask("These vitals have not been saved.", "Discard them");
    closeDialog();
  }

  if (!current)
    return (
      <Dialog title="Vitals">
        <p class="intro">This device needs a signal once before it can take vitals. Give them by phone.</p>
      </Dialog>
    );
  return (
    <Dialog title="Vitals" close={() => close().catch(showError)}>
      <div class="keypad-sheet">
        <div class="readings">
          {vitals.map(({ key, label, unit }, place) => (
            <Button
              key={key}
              data-meaning={label}
              title={unit}
              aria-pressed={place === index}
              onClick={() => setIndex(place)}
            >
              <small>{label}</small> <strong>{typed[key] || "–"}</strong>
            </Button>
          ))}
        </div>
        <Keypad
          value={typed[current.key] ?? ""}
          length={current.decimals ? 5 : Math.max(3, String(current.most).length)}
          decimals={current.decimals}
          onChange={(text) => setTyped({ ...typed, [current.key]: text })}
        />
        <Segments
          options={[
            ["0", "Taken now"],
            ["5", "5 min ago"],
            ["10", "10 min ago"],
          ]}
          chosen={minutesAgo}
          choose={setMinutesAgo}
        />
        <ButtonRow>
          <Button data-repeats onClick={() => setIndex((index + 1) % vitals.length)}>
            Next
          </Button>
          <Button variant="primary" disabled={!any} onClick={() => save().catch(showError)}>
            Save vitals
          </Button>
        </ButtonRow>
      </div>
    </Dialog>
  );
}
