import type { ComponentChildren } from "preact";
import { Button } from "./Button";
import type { Option } from "./fields";

/** Buttons of one width, in as many columns as fit. */
export const ButtonGrid = ({ children }: { children: ComponentChildren }) => (
  <div class="menu">{children}</div>
);

/** Buttons that share one line. */
export const ButtonRow = ({ children }: { children: ComponentChildren }) => (
  <div class="button-row">{children}</div>
);

interface SegmentsProps<Value extends string> {
  options: Option<Value>[];
  chosen: Value;
  choose(value: Value): void;
}

/** A switch between a few modes, which takes effect at once. */
export function Segments<Value extends string>({ options, chosen, choose }: SegmentsProps<Value>) {
  return (
    <div class="segments">
      {options.map(([value, label]) => (
        <Button key={value} aria-pressed={value === chosen} onClick={() => choose(value)}>
          {label}
        </Button>
      ))}
    </div>
  );
}
