import type { ComponentChildren } from "preact";
import { classes } from "./format";
import { Icon, type IconName } from "./Icon";

interface Props {
  title: string;
  /** How many things it holds. It becomes part of the panel's name, as in "Waiting: 3". */
  count?: number | string;
  /** With an icon, the title is a headline: the panel is about one thing, such as an incident. */
  icon?: IconName;
  subtitle?: ComponentChildren;
  /** Whether it fills its column on a wide screen, and scrolls inside. */
  scrolls?: boolean;
  class?: string;
  tools?: ComponentChildren;
  children: ComponentChildren;
}

export function Panel({ title, count, icon, subtitle, scrolls, class: placed, tools, children }: Props) {
  const counted = count !== undefined;
  return (
    <section
      class={classes("panel", scrolls && "scrolls", icon && "headlined", placed)}
      aria-label={counted ? `${title}: ${count}` : title}
    >
      <header>
        {icon && <Icon name={icon} />}
        <h2>
          {title}
          {counted && (
            <>
              <span class="unseen">: </span>
              <span class={classes("panel-count", `${count}` === "0" && "zero")}>{count}</span>
            </>
          )}
          {subtitle && <small> {subtitle}</small>}
        </h2>
        {tools}
      </header>
      <div class="body" tabIndex={scrolls ? 0 : undefined}>
        {children}
      </div>
    </section>
  );
}
