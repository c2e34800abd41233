// The fields that a form is made of, and the types that tie each one to the request that it fills in.

import { humanize } from "./format";

export type Option<Value extends string = string> = [value: Value, label: string];

type TextKind = "text" | "textarea" | "password" | "new-password" | "one-time-code" | "datetime";
type NumberKind = "count" | "decimal";
type ChoiceKind = "choice" | "select";
type Kind = TextKind | NumberKind | ChoiceKind | "multiple" | "checkbox";

/** Where to find the choices that the device does not have. */
export interface Search {
  noun: "agency" | "hospital" | "person" | "unit";
  route: string;
  /** How many there are. With none, the field has no search. */
  leftOut: number;
  picked?(row: never): void;
}

interface Extras {
  search?: Search;
  required?: boolean;
  hint?: string;
  /** A long list gets a search box, and never becomes a drop-down list. */
  searched?: boolean;
  /** The limits of a count. It starts at 0 unless it says otherwise. A text area's `max` is its length. */
  min?: number;
  max?: number;
}

export interface Field<Name extends string = string, K extends Kind = Kind, Value extends string = string>
  extends Extras {
  /** A dot nests it, as in "report.hazards". */
  name: Name;
  kind: K;
  label: string;
  /** What may be chosen, or what a text field suggests. */
  options?: Option<Value>[];
}

/** Any field that names a property of `Values`, and gives a value of that property's type. */
export type FieldOf<Values, Prefix extends string = ""> = {
  [Key in keyof Values & string]: FieldFor<NonNullable<Values[Key]>, `${Prefix}${Key}`>;
}[keyof Values & string];

type FieldFor<Value, Name extends string> = [Value] extends [boolean]
  ? Field<Name, "checkbox">
  : [Value] extends [number]
    ? Field<Name, NumberKind>
    : [Value] extends [string]
      ? Field<Name, ChoiceKind | (string extends Value ? TextKind : never), Value>
      : [Value] extends [(infer Item)[]]
        ? Field<Name, "multiple", Item & string>
        : FieldOf<Value, `${Name}.`>;

const typedIn =
  <K extends Kind>(kind: K) =>
  <Name extends string>(
    name: Name,
    label: string,
    extras?: Extras & { options?: Option[] },
  ): Field<NoInfer<Name>, K> => ({ name, kind, label, ...extras });

const chosen =
  <K extends Kind>(kind: K, required = false) =>
  <Name extends string, Value extends string>(
    name: Name,
    label: string,
    options: Option<Value>[],
    extras?: Extras,
  ): Field<NoInfer<Name>, K, NoInfer<Value>> => ({ name, kind, label, options, required, ...extras });

export const text = typedIn("text");
export const textArea = typedIn("textarea");
export const password = typedIn("password");
export const newPassword = typedIn("new-password");
export const oneTimeCode = typedIn("one-time-code");
export const dateTime = typedIn("datetime");
export const count = typedIn("count");
export const decimal = typedIn("decimal");
export const checkbox = typedIn("checkbox");
/** One of a few, as buttons. It is required unless it says otherwise. */
export const choice = chosen("choice", true);
export const personChoice: typeof choice = (name, label, options, extras) =>
  choice(name, label, options, { searched: true, ...extras });
/** One of many, as a drop-down list. */
export const select = chosen("select");
export const multipleChoice = chosen("multiple");

/** Options whose labels are their values, spelled for people. */
export const enumOptions = <Value extends string>(values: readonly Value[]): Option<NoInfer<Value>>[] =>
  values.map((value) => [value, humanize(value)]);

/** Options from a table of labels, in its order. */
export const optionsOf = <Value extends string>(labels: Record<Value, string>) =>
  Object.entries(labels) as Option<Value>[];
