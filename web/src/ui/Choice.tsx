import { CheckBox } from "./Button";

interface Props {
  type: "radio" | "checkbox";
  /** Radios with the same group exclude each other. */
  group?: string;
  label: string;
  /** A second line. */
  detail?: string;
  checked: boolean;
  required?: boolean;
  onChange(checked: boolean): void;
}

/** A chip in a form. A real input lies over the whole of it, for keyboards and screen readers. */
export function Choice({ group, label, detail, onChange, ...input }: Props) {
  return (
    <label class="check">
      <input {...input} name={group} onChange={(event) => onChange(event.currentTarget.checked)} />
      {input.type === "checkbox" && <CheckBox />}
      {label}
      {detail && <small>{detail}</small>}
    </label>
  );
}
