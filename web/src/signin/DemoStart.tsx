// The demo's first page: one place to start for each kind of user.

import "../styles/demo-start.css";
import type { AnchorHTMLAttributes, ComponentChildren } from "preact";
import { useLayoutEffect } from "preact/hooks";
import { post } from "../api/http";
import type { Me } from "../api/types";
import { go } from "../shell/router";
import { signInByToken } from "../shell/session";
import { Icon, type IconName } from "../ui/Icon";
import { showError } from "../ui/toasts";

interface Start {
  username: string;
  title: string;
  icon: IconName;
  summary: string;
  /** The incident's screen that it opens on. Without one, it opens on the role's own screen. */
  view?: string;
}

const STARTS: Start[] = [
  {
    username: "chief",
    title: "Chief",
    icon: "fire",
    summary: "Run a two-alarm house fire alone, from the radio traffic.",
    view: "command",
  },
  {
    username: "volunteer",
    title: "Volunteer",
    icon: "phone",
    summary: "Get paged to a barn fire, answer in one tap, and see who else is coming.",
  },
  {
    username: "medic1",
    title: "Medic",
    icon: "ambulance",
    summary: "Alert University Medical Center to a heart attack, and watch for the nurse's answer.",
  },
  {
    username: "univ",
    title: "Nurse",
    icon: "hospital",
    summary: "Run an ordinary afternoon: answer the alerts, give beds and offload the ambulances.",
  },
  {
    username: "dispatch",
    title: "Dispatcher",
    icon: "radio",
    summary: "Send more units to a bus crash, answer command, and open the next call.",
  },
];

const GROUPS: [string, (role: Me) => boolean][] = [
  ["Fire and police", (role) => role.role === "responder" && role.agency_kind !== "ems"],
  ["EMS", (role) => role.agency_kind === "ems"],
  ["Hospitals", (role) => role.role === "hospital"],
  ["Dispatch", (role) => role.role === "dispatcher"],
];

/** The query is `?start=USERNAME` for a card, and `?as=USERNAME` for a plain sign-in. */
async function enter(search: string): Promise<void> {
  const query = new URLSearchParams(search);
  const start = STARTS.find(({ username }) => username === query.get("start"));
  const username = start?.username ?? query.get("as");
  if (!username) return;
  const issued = await post("session/demo/", { username, start: !!start });
  if (start) go(start.view ? `/incidents/${issued.incident}/${start.view}` : "/", !start.view);
  await signInByToken(issued, sessionStorage);
}

/** A real link, so that a role can be opened in a tab of its own. */
function RoleLink({ query, ...rest }: { query: string } & Pick<AnchorHTMLAttributes, "class" | "children">) {
  function onClick(event: MouseEvent): void {
    if (event.ctrlKey || event.metaKey || event.shiftKey) return;
    event.preventDefault();
    enter(query).catch(showError);
  }
  return <a href={`/${query}`} onClick={onClick} {...rest} />;
}

/** `children` are the other ways to sign in. */
export function DemoStart({
  roles,
  leftOut,
  children,
}: {
  roles: Me[];
  leftOut: number;
  children: ComponentChildren;
}) {
  useLayoutEffect(() => {
    const { search, pathname } = location;
    history.replaceState(null, "", pathname);
    enter(search).catch(showError);
  }, []);
  return (
    <main class="demo-start">
      <header>
        <p class="demo-brand">
          <img src="/static/web/icon.svg" alt="" /> Muster <span>Demo</span>
        </p>
        <h1>One live picture of the emergency</h1>
        <p>Pick a job and try it. The county is invented, and nobody is paged.</p>
      </header>
      <nav class="demo-cards" aria-label="Start here">
        {STARTS.map(({ username, title, icon, summary }) => (
          <RoleLink key={username} class="demo-card" query={`?start=${username}`}>
            <span class="demo-icon">
              <Icon name={icon} />
            </span>
            <strong>{title}</strong> <span class="demo-summary">{summary}</span>{" "}
            <span class="demo-go">
              Start here <Icon name="next" />
            </span>
          </RoleLink>
        ))}
      </nav>
      <p class="demo-note">Each tab keeps its own role, so you can open two side by side.</p>
      <details>
        <summary>Other ways to sign in</summary>
        <div class="demo-accounts">
          {GROUPS.map(([title, belongs]) => (
            <section key={title}>
              <h2>{title}</h2>
              {roles.filter(belongs).map(({ username, name }) => (
                <RoleLink key={username} class="button" query={`?as=${username}`}>
                  {name}
                </RoleLink>
              ))}
            </section>
          ))}
        </div>
        {leftOut > 0 && <p class="demo-note">Other accounts are not listed. They sign in with a password.</p>}
        <div class="centered">{children}</div>
      </details>
    </main>
  );
}
