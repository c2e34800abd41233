import type { ComponentChildren } from "preact";
import { Button, type ClickHandler } from "./Button";
import { classes } from "./format";
import { Icon, type IconName } from "./Icon";

interface Props {
  icon: IconName;
  title: ComponentChildren;
  /** Small print opposite the title. */
  aside?: ComponentChildren;
  state?: "normal" | "alarm" | "quiet";
  chosen?: boolean;
  onClick: ClickHandler;
  children?: ComponentChildren;
}

/** One thing in a list, such as an incident or a hospital, that opens when any part of it is tapped. */
export function Card({ icon, title, aside, state, chosen, onClick, children }: Props) {
  return (
    <Button class={classes("card", state && `is-${state}`)} aria-pressed={chosen} onClick={onClick}>
      <span class="card-title">
        <Icon name={icon} />
        <strong>{title}</strong> {aside && <small>{aside}</small>}
      </span>{" "}
      {children}
    </Button>
  );
}
