import type { ComponentChildren } from "preact";
import { classes } from "./format";

export type Urgency = "alarm" | "due" | "suggested";

export const Rows = ({ class: placed, children }: { class?: string; children: ComponentChildren }) => (
  <ul class={classes("rows", placed)}>{children}</ul>
);

interface Props {
  /** What comes first, such as a time or an icon. */
  lead?: ComponentChildren;
  /** A second line. */
  detail?: ComponentChildren;
  actions?: ComponentChildren;
  /** A row that asks for something has a stripe in place of a background. */
  urgency?: Urgency;
  children: ComponentChildren;
}

export function Row({ lead, detail, actions, urgency, children }: Props) {
  return (
    <li class={urgency && `asks ${urgency}`}>
      {lead}
      <div>
        {children}
        {detail && <small>{detail}</small>}
      </div>
      {actions}
    </li>
  );
}
