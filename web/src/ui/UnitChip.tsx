import type { ComponentChildren } from "preact";
import type { Unit } from "../api/types";
import type { ButtonAttributes } from "./Button";
import { classes } from "./format";
import { Icon } from "./Icon";
import { unitIcon } from "./labels";

interface Props extends ButtonAttributes {
  unit: Pick<Unit, "label" | "kind">;
  detail: ComponentChildren;
  /** A timer, opposite the call sign. */
  timer?: ComponentChildren;
  state?: "normal" | "available" | "busy" | "waiting" | "mayday";
  onClick(): unknown;
}

export const UnitChips = ({ children }: { children: ComponentChildren }) => (
  <div class="chips">{children}</div>
);

/** A unit in a list. The command board has its own, fuller tile. */
export function UnitChip({ unit, detail, timer, state, onClick, children, ...rest }: Props) {
  return (
    <button
      type="button"
      class={classes("chip", state && `is-${state}`)}
      data-name={unit.label}
      onClick={() => onClick()}
      {...rest}
    >
      <Icon name={unitIcon(unit.kind)} />
      <span>
        <strong>{unit.label}</strong> {timer} <small>{detail}</small>
        {children}
      </span>
    </button>
  );
}
