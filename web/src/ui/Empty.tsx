import type { ComponentChildren } from "preact";
import { classes } from "./format";
import { Icon, type IconName } from "./Icon";

/** Says why a list has nothing in it. With an icon, it stands in the middle of its panel. */
export function Empty({ icon, children }: { icon?: IconName; children: ComponentChildren }) {
  return (
    <p class={classes("empty", icon && "pictured")}>
      {icon && <Icon name={icon} />}
      {children}
    </p>
  );
}

interface PageProps {
  icon: IconName;
  title: string;
  children: ComponentChildren;
}

/** A whole screen that has nothing to show yet. */
export function EmptyPage({ icon, title, children }: PageProps) {
  return (
    <main class="empty-page">
      <Icon name={icon} />
      <h2>{title}</h2>
      {children}
    </main>
  );
}
