import type { ComponentChildren } from "preact";
import { classes } from "./format";
import { Icon } from "./Icon";

const ICONS = { info: "info", warning: "warning", alarm: "alarm" } as const;

interface Props {
  variant?: keyof typeof ICONS;
  /** For what must be read from across a room. */
  huge?: boolean;
  role?: "alert" | "status";
  actions?: ComponentChildren;
  children: ComponentChildren;
}

/** A message across the whole screen or dialog, for as long as it holds. */
export function Strip({ variant = "info", huge, role, actions, children }: Props) {
  return (
    <div class={classes("strip", variant, huge && "huge")} role={role}>
      <Icon name={ICONS[variant]} />
      <span>{children}</span>
      {actions}
    </div>
  );
}
