import type { ComponentChildren } from "preact";
import { Icon, type IconName } from "../ui/Icon";
import { Link } from "./router";

export interface Tab {
  to: string;
  label: string;
  icon: IconName;
}

/** An incident's screens, where a thumb can reach them. */
export function BottomBar({ tabs, children }: { tabs: Tab[]; children?: ComponentChildren }) {
  return (
    <footer class="bottombar">
      <nav aria-label="Screens">
        {tabs.map(({ to, label, icon }) => (
          <Link key={to} to={to}>
            <Icon name={icon} />
            {label}
          </Link>
        ))}
      </nav>
      {children}
    </footer>
  );
}
