import { useLayoutEffect, useRef, useState } from "preact/hooks";
import type { Color, FieldsOf, Given, Schemas } from "../api/types";
import { record, undo } from "../incident/actions";
import type { Board } from "../incident/board";
import { patientPlaces, sameName } from "../incident/choices";
import { CLINICAL, IDENTITY } from "../incident/forms/medical";
import { useCached } from "../live/fetched";
import { isSaved } from "../storage/items";
import { useGlobalKeys } from "../ui/device";
import { showDialog } from "../ui/dialog";
import { choice, type Option } from "../ui/fields";
import { Input, showForm } from "../ui/form";
import { Icon } from "../ui/Icon";
import { COLORS } from "../ui/labels";
import { Button, ButtonRow, ColorButton, colorMeaning, Empty, Segments, SubmitButton } from "../ui/parts";
import { patientTagged, protocolsOf } from "./patients";
import { Scanner } from "./Scanner";

type Protocol = NonNullable<FieldsOf<"patient.triage">["protocol"]>;
type Step = [question: string, finding: string, value: boolean | string];

interface Last {
  tag: string | null;
  color: Color;
  /** The name of its entry in the queue. */
  entry: string;
  done?: Schemas["Done"];
}

const isColor = (key: string): key is Color => (COLORS as string[]).includes(key);

export function TriageScreen({ board }: { board: Board }) {
  const tables = useCached<Schemas["Tables"]>("triage/");
  const [protocol, setProtocol] = useState<Protocol>("start");
  // A string is a tag, null is an untagged patient, and undefined is nobody yet.
  const [tag, setTag] = useState<string | null | undefined>(
    new URLSearchParams(location.search).get("tag") ?? undefined,
  );
  const [steps, setSteps] = useState<Step[]>([]);
  const [question, setQuestion] = useState<string | null>(null);
  const [last, setLast] = useState<Last | null>(null);
  const places = patientPlaces(board).map(({ name }) => name);
  // It stays chosen from one patient to the next, and starts as the place that this crew was sent to.
  const [chosenArea, setArea] = useState<string>();
  const area = chosenArea ?? places.find((name) => sameName(name, board.myUnit?.place));
  const protocols = protocolsOf(tables, board.state);
  const table = protocols[protocol];

  function finish(color: Color, fields: Given<"patient.triage">): void {
    // A re-triage that was opened from the board says nothing of where the patient is.
    const placesHere = !!chosenArea || tag !== new URLSearchParams(location.search).get("tag") || !tag;
    const entry: string = record(
      board.id,
      "patient.triage",
      {
        ...(tag ? { tag } : { untagged: true }),
        ...(area && placesHere && { area }),
        seen: board.seq,
        ...fields,
      },
      (done) => setLast((shown) => (shown?.entry === entry ? { ...shown, done } : shown)),
    );
    setLast({ tag: tag ?? null, color, entry });
    reset();
    // JumpSTART is for one child. The next patient may be an adult.
    if (protocol === "jumpstart") setProtocol("start");
  }

  function reset(): void {
    setTag(undefined);
    setSteps([]);
    setQuestion(null);
  }

  function back(): void {
    if (!steps.length && question !== "color") return reset();
    setQuestion(question === "color" ? null : (steps.at(-1)?.[0] ?? null));
    setSteps(question === "color" ? [] : steps.slice(0, -1));
  }

  const switcher = (
    <Segments
      // The server sends a table for each protocol that it takes.
      options={Object.entries(protocols).map(([key, { title }]) => [key as Protocol, title])}
      chosen={protocol}
      choose={(key: Protocol) => {
        setProtocol(key);
        setSteps([]);
        setQuestion(null);
      }}
    />
  );
  if (tag === undefined) {
    return (
      <main class="triage">
        {/* The result is on top, where neither the keyboard nor a toast can cover it. */}
        {last ? (
          <Result board={board} last={last} clear={() => setLast(null)} />
        ) : (
          <Empty icon="triage">Type or scan a tag to begin.</Empty>
        )}
        <TagEntry start={setTag} />
        {switcher}
        {places.length > 0 && (
          <Input
            field={choice("area", "These patients are at", [
              ...places.map((name): Option => [name, name]),
              ["", "No place"],
            ])}
            value={area ?? ""}
            set={(value) => setArea(String(value))}
          />
        )}
      </main>
    );
  }

  const key = question ?? table?.first ?? "color";
  const asked = table?.questions[key];
  const before = patientTagged(board.state, tag);
  function answer({ value, then }: Schemas["Answer"]): void {
    const given: Step[] = [...steps, [key, asked?.finding ?? "", value]];
    if (isColor(then))
      return finish(then, {
        protocol,
        findings: Object.fromEntries(given.map(([, finding, seen]) => [finding, seen])),
      });
    setSteps(given);
    setQuestion(then);
  }
  return (
    <main class="triage">
      <header>
        <Button icon="back" onClick={back}>
          Back
        </Button>
        <p>
          <Icon name="triage" /> <strong>{tag ?? "No tag"}</strong>{" "}
          {before && <small>was {before.category ?? "not triaged"}</small>}
        </p>
        {asked && <Button onClick={() => setQuestion("color")}>Set color</Button>}
      </header>
      <h2>{asked?.prompt ?? "Which color?"}</h2>
      <div class="answers">
        {asked
          ? asked.answers.map((one) => (
              <Button key={key + one.label} size="big" onClick={() => answer(one)}>
                {one.label}
              </Button>
            ))
          : COLORS.map((color) => (
              <ColorButton key={color} color={color} onClick={() => finish(color, { category: color })} />
            ))}
      </div>
      {asked && !steps.length && switcher}
    </main>
  );
}

function TagEntry({ start }: { start(tag: string | null): void }) {
  const input = useRef<HTMLInputElement>(null);
  useLayoutEffect(() => input.current?.focus(), []);
  // A wedge scanner is a keyboard, and must work wherever the focus has wandered.
  useGlobalKeys((event) => event.key.length === 1 && event.key !== " " && input.current?.focus());
  function onSubmit(event: Event): void {
    event.preventDefault();
    const tag = input.current?.value.trim();
    if (tag) start(tag);
  }
  return (
    <form onSubmit={onSubmit}>
      <label for="tag">Tag</label>
      <input
        ref={input}
        id="tag"
        type="text"
        required
        maxLength={120}
        autocomplete="off"
        autocapitalize="characters"
        spellcheck={false}
        enterKeyHint="go"
      />
      <SubmitButton variant="primary" size="big">
        Start triage
      </SubmitButton>
      <ButtonRow>
        <Button icon="scan" onClick={() => showDialog(<Scanner read={start} />)}>
          Scan by camera
        </Button>
        <Button icon="person" onClick={() => start(null)}>
          No tag
        </Button>
      </ButtonRow>
    </form>
  );
}

function Result({
  board,
  last: { tag, color, entry, done },
  clear,
}: {
  board: Board;
  last: Last;
  clear(): void;
}) {
  const showDetails = (tag: string) =>
    showForm<Omit<FieldsOf<"patient.update">, "tag">>({
      title: `Patient details: ${tag}`,
      fields: [...IDENTITY, ...CLINICAL],
      edits: patientTagged(board.state, tag) ?? {},
      submit: "Save",
      send: (values) => board.act("patient.update", { tag, ...values }),
    });
  return (
    <section class={`result color ${color}`} aria-label="Last patient" aria-live="polite">
      <strong>{colorMeaning(color)}</strong>
      <p>
        {done?.text ?? `${tag ?? "Untagged"}: not sent yet${isSaved(entry) ? ", saved on this device" : ""}`}
      </p>
      {!tag && !done && <p>They get a label once this is sent. Tag them if you can.</p>}
      {done?.warnings.map(({ detail }) => (
        <p key={detail}>{detail}</p>
      ))}
      <ButtonRow>
        {tag && board.may("patient.update") && (
          <Button icon="note" onClick={() => showDetails(tag)}>
            Add details
          </Button>
        )}
        {done && (
          <Button
            icon="undo"
            onClick={() => {
              undo(board.id, done.seq);
              clear();
            }}
          >
            Undo
          </Button>
        )}
      </ButtonRow>
    </section>
  );
}
