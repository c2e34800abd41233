import { useLayoutEffect, useState } from "preact/hooks";
import type { Schemas } from "../../api/types";
import { type Option, optionsOf, text } from "../../ui/fields";
import { showForm } from "../../ui/form";
import { Button, ButtonRow, Empty, Panel, Segments, Strip } from "../../ui/parts";
import { change, type Office, routeOf } from "../api";
import { LoadProblem } from "../Loading";
import { keepDraft } from "./draft";
import { FIELD_NAMES, type Mark, markAt, type PageField, tapped } from "./marks";
import { PasteBox } from "./PasteBox";
import { usePreview } from "./preview";
import { Reading } from "./Reading";

type Sample = Schemas["PageSample"];
type Preview = Schemas["FormatPreview"];

/** A format to teach. It has an id and a name if it is being taught again. */
export interface Lesson {
  id?: number;
  name?: string;
  samples: Sample[];
  /** It is a draft that was left, and has been taken up again. */
  unsaved?: boolean;
}

export interface Teaching {
  office: Office;
  teach(lesson: Lesson): void;
}

const MOST_SAMPLES = 6;

export function Teach({
  office,
  lesson,
  leave,
}: {
  office: Office;
  lesson: Lesson;
  leave(saved: boolean): void;
}) {
  const route = routeOf(office, "pages/formats/");
  const [samples, setSamples] = useState(lesson.samples);
  const unsaved = lesson.unsaved || samples !== lesson.samples;
  useLayoutEffect(() => keepDraft(office, unsaved ? { ...lesson, samples, unsaved } : null), [samples]);
  // One past the last sample is the box for pasting another.
  const [open, setOpen] = useState(0);
  const [pasted, setPasted] = useState("");
  const preview = usePreview<Preview>(`${route}preview/`, samples.length ? { samples } : null);
  // The server's words for a sample stay good while only its marks change.
  const [answered, setAnswered] = useState(false);
  if (preview.current && !answered) setAnswered(true);
  const shown = answered ? preview.data?.samples[open] : undefined;

  const replace = (all: Sample[], opened: number) => {
    setSamples(all);
    setOpen(opened);
    setAnswered(false);
  };
  const add = () => {
    replace([...samples, { text: pasted, marks: [] }], samples.length);
    setPasted("");
  };
  const mark = (marks: Mark[]) =>
    setSamples(samples.map((one, index) => (index === open && shown ? { text: shown.text, marks } : one)));
  const save = () =>
    showForm<{ name: string }>({
      title: "Save the format",
      fields: [text("name", "Name", { required: true, hint: 'Such as "County dispatch".' })],
      values: { name: lesson.name },
      submit: "Save",
      send: ({ name }) =>
        change(lesson.id ? `${route}${lesson.id}/` : route, { name, samples }).then(() => leave(true)),
    });
  const cancel = () =>
    !unsaved
      ? leave(false)
      : showForm({
          title: "Leave without saving?",
          intro: "The pages and marks that you added will be lost.",
          fields: [],
          submit: "Leave",
          danger: true,
          send: async () => leave(false),
        });

  const tabs = samples.map((_, index): Option => [`${index}`, `Page ${index + 1}`]);
  if (samples.length < MOST_SAMPLES) tabs.push([`${samples.length}`, "Add a page"]);
  const ready = preview.current && preview.data && !preview.data.problem;
  return (
    <>
      <Panel title={lesson.name ?? "Teach a format"} tools={<Button onClick={cancel}>Cancel</Button>}>
        <div class="page-stack">
          {samples.length > 0 && (
            <div class="page-tabs">
              <Segments options={tabs} chosen={`${open}`} choose={(index) => setOpen(Number(index))} />
            </div>
          )}
          {open < samples.length ? (
            <>
              <Marking key={open} words={shown?.words ?? []} marks={samples[open]?.marks ?? []} mark={mark} />
              <ButtonRow>
                <Button onClick={() => mark([])}>Clear the marks</Button>
                <Button
                  onClick={() =>
                    replace(
                      samples.filter((_, index) => index !== open),
                      0,
                    )
                  }
                >
                  Remove this page
                </Button>
              </ButtonRow>
            </>
          ) : (
            <>
              <p class="intro">
                Add two or three real pages, one at a time. Choose ones that differ, such as a house and an
                intersection. Mark the first, and mark another only if it is read wrongly.
              </p>
              <PasteBox label="Text of the page" value={pasted} set={setPasted} />
              <Button variant="primary" disabled={!pasted.trim()} onClick={add}>
                Add this page
              </Button>
            </>
          )}
        </div>
      </Panel>
      <Panel
        title="How they would be read"
        tools={
          <Button variant="primary" disabled={!ready} onClick={save}>
            Save the format
          </Button>
        }
      >
        {preview.error && <LoadProblem error={preview.error} retry={preview.retry} />}
        {preview.data ? (
          <Results of={preview.data} busy={!preview.current} />
        ) : (
          <Empty>Add a page first.</Empty>
        )}
      </Panel>
    </>
  );
}

interface MarkingProps {
  words: Schemas["SampleWord"][];
  marks: Mark[];
  mark(marks: Mark[]): void;
}

function Marking({ words, marks, mark }: MarkingProps) {
  const [field, setField] = useState<PageField>("nature");
  const canMark = words.map(({ can_mark }) => can_mark);
  return (
    <>
      <p class="intro">
        Choose a field, then tap its first word and its last. Tap a marked word to take the mark off.
      </p>
      <div class="page-tabs">
        <Segments options={optionsOf(FIELD_NAMES)} chosen={field} choose={(chosen) => setField(chosen)} />
      </div>
      <fieldset class="page-words" aria-label="Words of the page">
        {words.map(({ text: word, can_mark }, at) => {
          const under = markAt(marks, at);
          if (!can_mark) return word === "\n" ? <hr key={at} /> : <span key={at}>{word}</span>;
          return (
            <span
              key={at}
              class="page-word"
              data-field={under?.first === at ? FIELD_NAMES[under.field] : undefined}
            >
              <Button
                class={under?.field === field ? "chosen" : undefined}
                aria-pressed={!!under}
                aria-label={word}
                aria-description={under && FIELD_NAMES[under.field]}
                onClick={() => mark(tapped(marks, field, at, canMark))}
              >
                {word}
              </Button>
            </span>
          );
        })}
      </fieldset>
    </>
  );
}

function Results({ of, busy }: { of: Preview; busy: boolean }) {
  if (of.problem)
    return (
      <Strip variant="warning" role="status">
        {of.problem}
      </Strip>
    );
  return (
    <div class="page-results" aria-busy={busy}>
      {of.samples.map(
        ({ reading }, index) =>
          reading && (
            <section key={index} aria-label={`Result for page ${index + 1}`}>
              <h3>Page {index + 1}</h3>
              <Reading of={reading} />
            </section>
          ),
      )}
    </div>
  );
}
