import type { ComponentChildren } from "preact";
import { classes } from "./format";
import { Icon, type IconName } from "./Icon";

export type TagVariant = "plain" | "warning" | "alarm" | "done" | "drill";

interface Props {
  variant?: TagVariant;
  icon?: IconName;
  children: ComponentChildren;
}

export const Tag = ({ variant, icon, children }: Props) => (
  <span class={classes("tag", variant)}>
    {icon && <Icon name={icon} />}
    {children}
  </span>
);

export const Drill = ({ on }: { on: boolean }) => (on ? <Tag variant="drill">DRILL</Tag> : null);

export const NotSent = ({ on = true }: { on?: boolean }) =>
  on ? (
    <Tag variant="warning" icon="offline">
      Not sent
    </Tag>
  ) : null;
