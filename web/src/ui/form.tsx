import type { ComponentChildren } from "preact";
import { useId, useLayoutEffect, useRef, useState } from "preact/hooks";
import type { Fields } from "../api/types";
import { Choices } from "./Choices";
import { closeDialog, Dialog, showDialog } from "./dialog";
import type { Field, FieldOf, Option } from "./fields";
import { lazy } from "./lazy";
import { Problem } from "./Problem";
import { Button, Choice, SubmitButton } from "./parts";
import { Declined } from "./question";
import { showError } from "./toasts";

/** What a form starts with. Each value has its field's type, or is blank. */
type Prefilled<Values> = { [Name in keyof Values]?: Values[Name] | null };

/** A false entry is left out, so that a field can be written as `condition && field`. */
type FieldList<Values> = ((FieldOf<Values> & Field) | false)[];

export interface FormSpec<Values> {
  title: string;
  intro?: ComponentChildren;
  /** A function makes the fields depend on what has been typed so far. */
  fields: FieldList<Values> | ((typed: { [Name in keyof Values]?: unknown }) => FieldList<Values>);
  /** The record that the form edits. Only what differs from it is sent, so others' changes are not undone. */
  edits?: Prefilled<Values>;
  values?: Prefilled<Values>;
  submit: string;
  danger?: boolean;
  send(values: Values): Promise<unknown>;
  /** Runs after `send`, and also when nothing was changed. */
  afterward?(): Promise<unknown>;
}

/** A choice among more than this is a drop-down list. */
export const MOST_BUTTONS = 14;

export function showForm<Values = object>(spec: FormSpec<NoInfer<Values>>): void {
  showDialog(
    <Dialog title={spec.title}>
      <Form<Values> {...spec} done={closeDialog} />
    </Dialog>,
  );
}

/** Sends one thing at a time. A late answer closes nothing that has been opened since, and is still shown. */
export function useSending(done?: () => void) {
  const [error, setError] = useState<Error | null>(null);
  const [busy, setBusy] = useState(false);
  const shown = useRef(true);
  useLayoutEffect(
    () => () => {
      shown.current = false;
    },
    [],
  );
  async function run(send: () => Promise<unknown>): Promise<void> {
    if (busy) return;
    setBusy(true);
    setError(null);
    try {
      await send();
      if (shown.current) done?.();
    } catch (problem) {
      if (!shown.current) showError(problem as Error);
      else if (!(problem instanceof Declined)) setError(problem as Error);
    }
    setBusy(false);
  }
  return { run, busy, error };
}

/** What has been typed lives here and nowhere else, so no live update can wipe it. */
export function Form<Values = object>({
  intro,
  fields: asked,
  edits,
  values: suggested,
  submit,
  danger,
  send,
  afterward,
  done,
}: Omit<FormSpec<NoInfer<Values>>, "title"> & { done?(): void }) {
  const saved = edits && flatten(edits);
  const initial = { ...saved, ...flatten(suggested ?? {}) };
  const [values, setValues] = useState(initial);
  const { run, busy, error } = useSending(done);
  const listed: (Field | false)[] = Array.isArray(asked) ? asked : asked(values as Prefilled<Values>);
  const fields = listed.filter((field) => field !== false);

  function onSubmit(event: Event): void {
    event.preventDefault();
    const changed = saved ? fields.filter((field) => differs(field, values, saved)) : fields;
    const given = toRequestBody(changed, values, initial);
    run(async () => {
      // `FieldOf` has checked that each field gives a value of its property's type.
      if (!saved || Object.keys(given).length) await send(given as Values);
      await afterward?.();
    });
  }

  return (
    <form onSubmit={onSubmit}>
      {intro && <div class="intro">{intro}</div>}
      <div class="fields">
        {fields.map((field, index) => (
          <Input
            key={field.name}
            field={field}
            first={index === 0}
            value={values[field.name]}
            set={(value) => setValues((old) => ({ ...old, [field.name]: value }))}
          />
        ))}
      </div>
      <footer>
        {error && <Problem error={error} />}
        <SubmitButton variant={danger ? "danger" : "primary"} aria-busy={busy}>
          {submit}
        </SubmitButton>
      </footer>
    </form>
  );
}

/** Names nested values as their fields do: `{ report: { hazards } }` becomes `{ "report.hazards" }`. */
function flatten(values: object, prefix = ""): Fields {
  const entries = Object.entries(values).flatMap(([name, value]) =>
    value?.constructor === Object
      ? Object.entries(flatten(value, `${prefix}${name}.`))
      : [[prefix + name, value]],
  );
  return Object.fromEntries(entries);
}

function differs({ name, kind }: Field, values: Fields, saved: Fields): boolean {
  const [typed, was] = [values[name], saved[name]];
  return kind === "checkbox" ? !typed !== !was : String(typed ?? "") !== String(was ?? "");
}

function toRequestBody(fields: Field[], values: Fields, initial: Fields): Fields {
  const result: Fields = {};
  for (const { name, kind } of fields) {
    const [outer = "", inner] = name.split(".");
    if (inner) result[outer] ??= {};
    const typed = values[name];
    const numeric = kind === "count" || kind === "decimal";
    // A blank is "not given", unless it erases what was there.
    if (typed == null || (typed === "" && (numeric || !initial[name]))) continue;
    ((inner ? result[outer] : result) as Fields)[inner ?? outer] = numeric ? Number(typed) : typed;
  }
  return result;
}

interface InputProps {
  field: Field;
  value: unknown;
  first?: boolean;
  set(value: unknown): void;
}

const FieldFinder = lazy("The search", async () => (await import("../search/Finder")).FieldFinder);

export function Input(props: InputProps) {
  const { field, value, set } = props;
  const [found, setFound] = useState<Option[]>([]);
  if (!field.search?.leftOut) return <Control {...props} />;
  const options = [...new Map([...(field.options ?? []), ...found])];
  function pick(option: Option): void {
    setFound([...found, option]);
    set(field.kind === "multiple" ? [...new Set([...((value ?? []) as string[]), option[0]])] : option[0]);
  }
  const hint = options.length ? field.hint : "Search to choose.";
  return (
    <>
      <Control {...props} key={found.length} field={{ ...field, options, hint }} />
      <FieldFinder search={field.search} pick={pick} />
    </>
  );
}

function Control({ field, value, first, set }: InputProps) {
  const id = useId();
  const { kind, label, options = [], required, hint } = field;
  if (kind === "checkbox") {
    return <Choice type="checkbox" label={label} checked={!!value} required={required} onChange={set} />;
  }
  if (kind === "multiple" || (kind === "choice" && (field.searched || options.length <= MOST_BUTTONS)))
    return <Choices field={field} value={value} set={set} />;

  const shared = {
    id,
    required,
    value: String(value ?? ""),
    "data-first": (first && kind !== "count") || undefined,
    onInput: (event: Event) => set((event.currentTarget as HTMLInputElement).value),
  };
  const step = (by: number) => set(Math.max(0, Number(value ?? 0) + by));
  return (
    <div class={`field ${kind}`}>
      <label for={id}>{label}</label>
      {(kind === "choice" || kind === "select") && (
        <select {...shared}>
          <option value="" />
          {options.map(([key, text]) => (
            <option key={key} value={key}>
              {text}
            </option>
          ))}
        </select>
      )}
      {kind === "textarea" && <textarea rows={2} maxLength={field.max ?? 2000} {...shared} />}
      {kind === "text" && (
        <input
          type="text"
          autocomplete="off"
          autocapitalize={["username", "email", "who"].includes(field.name) ? "none" : undefined}
          list={options.length ? `${id}-list` : undefined}
          {...shared}
        />
      )}
      {kind === "password" && <input type="password" autocomplete="current-password" {...shared} />}
      {kind === "new-password" && <input type="password" autocomplete={kind} {...shared} />}
      {kind === "one-time-code" && <input type="text" autocomplete={kind} inputMode="numeric" {...shared} />}
      {kind === "datetime" && <input type="datetime-local" step={1} {...shared} />}
      {kind === "decimal" && <input type="number" step="any" {...shared} />}
      {kind === "count" && (
        <div class="stepper">
          <Button
            icon="subtract"
            aria-label={`${label}: fewer`}
            tabIndex={-1}
            data-repeats
            onClick={() => step(-1)}
          />
          <input type="number" min={field.min ?? 0} max={field.max} inputMode="numeric" {...shared} />
          <Button
            icon="add"
            aria-label={`${label}: more`}
            tabIndex={-1}
            data-repeats
            onClick={() => step(1)}
          />
        </div>
      )}
      {kind === "text" && options.length > 0 && (
        <datalist id={`${id}-list`}>
          {options.map(([key]) => (
            <option key={key} value={key} />
          ))}
        </datalist>
      )}
      {hint && <small>{hint}</small>}
    </div>
  );
}
