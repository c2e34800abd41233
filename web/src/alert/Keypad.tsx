import type { ComponentChildren } from "preact";
import { useLayoutEffect, useState } from "preact/hooks";
import { closeDialog, Dialog, showDialog } from "../ui/dialog";
import { Button } from "../ui/parts";

interface Props {
  value: string;
  /** How many characters it takes. */
  length: number;
  decimals?: boolean;
  onChange(value: string): void;
}

/** Large keys, in place of the device's own keyboard. A real keyboard works too. */
export function Keypad({ value, length, decimals, onChange }: Props) {
  function press(key: string): void {
    const fits = /^\d$/.test(key) || (key === "." && decimals && /^\d+$/.test(value));
    if (key === "Backspace") onChange(value.slice(0, -1));
    else if (fits && value.length < length) onChange(value + key);
  }
  useLayoutEffect(() => {
    const onKey = ({ key }: KeyboardEvent) => press(key);
    addEventListener("keydown", onKey);
    return () => removeEventListener("keydown", onKey);
  });
  const digit = (key: string) => (
    <Button key={key} data-repeats onClick={() => press(key)}>
      {key}
    </Button>
  );
  return (
    <div class="keypad">
      {[..."123456789"].map(digit)}
      <Button aria-label="Decimal point" disabled={!decimals} onClick={() => press(".")}>
        .
      </Button>
      {digit("0")}
      <Button icon="erase" aria-label="Erase" data-repeats onClick={() => press("Backspace")} />
    </div>
  );
}

interface EntryProps {
  title: string;
  length: number;
  shown: string;
  /** What the number means, or what is wrong with it. */
  note: string;
  typed: string;
  onChange(typed: string): void;
  /** Missing while the number cannot be saved. */
  save?(): void;
  children?: ComponentChildren;
}

export function KeypadDialog({ title, length, shown, note, typed, onChange, save, children }: EntryProps) {
  function finish(): void {
    closeDialog();
    save?.();
  }
  return (
    <Dialog title={title}>
      <div class="keypad-sheet">
        <output class="keypad-display">
          <strong>{shown || "–"}</strong> <small>{note}</small>
        </output>
        {children}
        <Keypad value={typed} length={length} onChange={onChange} />
        <Button variant="primary" disabled={!save} onClick={finish}>
          Save
        </Button>
      </div>
    </Dialog>
  );
}

interface NumberProps {
  title: string;
  least: number;
  most: number;
  save(value: number): unknown;
}

function NumberDialog({ title, least, most, save }: NumberProps) {
  const [typed, setTyped] = useState("");
  const valid = typed !== "" && Number(typed) >= least && Number(typed) <= most;
  return (
    <KeypadDialog
      title={title}
      length={String(most).length}
      shown={typed}
      note={`From ${least} to ${most}`}
      typed={typed}
      onChange={setTyped}
      save={valid ? () => save(Number(typed)) : undefined}
    />
  );
}

export const askNumber = (props: NumberProps) => showDialog(<NumberDialog {...props} />);
