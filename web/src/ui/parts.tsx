import type { ButtonHTMLAttributes, ComponentChildren } from "preact";
import type { Color } from "../api/types";
import { classes, humanize } from "./format";
import { Icon, type IconName } from "./Icon";

export type ClickHandler = (() => unknown) | undefined;

export type ButtonVariant = "plain" | "primary" | "danger" | "caution" | "done" | "quiet" | "check-off";

interface ButtonProps extends Omit<ButtonHTMLAttributes, "type" | "class" | "onClick"> {
  variant?: ButtonVariant;
  size?: "normal" | "big";
  icon?: IconName;
  /** For the screen that places it. Its look comes from its variant. */
  class?: string;
  onClick: ClickHandler;
}

/** A button with no `onClick` is for something that this person may not do, and is not drawn. */
export function Button({ variant, size, icon, class: placed, onClick, children, ...rest }: ButtonProps) {
  if (!onClick) return null;
  return (
    <button type="button" class={classes(variant, size, placed)} onClick={() => onClick()} {...rest}>
      {icon && <Icon name={icon} />}
      {children}
    </button>
  );
}

interface PanelProps {
  title: string;
  /** Whether it fills its column on a wide screen, and scrolls inside. */
  scrolls?: boolean;
  class?: string;
  tools?: ComponentChildren;
  children: ComponentChildren;
}

export function Panel({ title, scrolls, class: placed, tools, children }: PanelProps) {
  return (
    <section class={classes("panel", scrolls && "scrolls", placed)} aria-label={title}>
      <header>
        <h2>{title}</h2>
        {tools}
      </header>
      <div class="body" tabIndex={scrolls ? 0 : undefined}>
        {children}
      </div>
    </section>
  );
}

export const Empty = ({ children }: { children: ComponentChildren }) => <p class="empty">{children}</p>;

export type TagVariant = "plain" | "warning" | "alarm" | "drill";

export const Tag = ({ variant, children }: { variant?: TagVariant; children: ComponentChildren }) => (
  <span class={classes("tag", variant)}>{children}</span>
);

export const Drill = ({ on }: { on: boolean }) => (on ? <Tag variant="drill">DRILL</Tag> : null);

export const NotSent = ({ on = true }: { on?: boolean }) =>
  on ? <Tag variant="warning">Not sent</Tag> : null;

/** Always with its word: color is never the only cue. */
export const ColorTag = ({ color }: { color: Color | null }) => (
  <span class={`color ${color ?? "none"}`}>{color ? humanize(color) : "Not triaged"}</span>
);

/** Labeled values. Those with nothing in them are left out. */
export function Facts({ of }: { of: Record<string, ComponentChildren> }) {
  const known = Object.entries(of).filter(([, value]) => value || value === 0);
  return (
    <dl class="facts">
      {known.map(([label, value]) => (
        <div key={label}>
          <dt>{label}</dt>
          <dd>{value}</dd>
        </div>
      ))}
    </dl>
  );
}
