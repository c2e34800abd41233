import type { ComponentChildren } from "preact";
import { Button } from "../ui/parts";

export function Chips({ legend, children }: { legend: ComponentChildren; children: ComponentChildren }) {
  return (
    <fieldset class="alert-chips">
      <legend>{legend}</legend>
      {children}
    </fieldset>
  );
}

interface Props {
  chosen?: boolean;
  onClick(): unknown;
  children: ComponentChildren;
}

export const Chip = ({ chosen, onClick, children }: Props) => (
  <Button variant={chosen ? "primary" : "plain"} aria-pressed={chosen} onClick={onClick}>
    {children}
  </Button>
);
