import type { ComponentChildren } from "preact";
import { useEffect } from "preact/hooks";
import { download } from "../api/http";
import { MaydayButton } from "../incident/MaydayButton";
import { useNow } from "../live/clock";
import { overview, ownIncident } from "../live/overview";
import { queue } from "../live/queue";
import { outages } from "../live/signal";
import { useStore } from "../live/store";
import { otherTheme, switchTheme } from "../ui/device";
import { showMenu } from "../ui/dialog";
import { showForm } from "../ui/form";
import { counted, stopwatch } from "../ui/format";
import { Button } from "../ui/parts";
import { complain } from "../ui/toasts";
import { go, Link } from "./router";
import { signedIn, signOut } from "./session";
import { Unsent } from "./Unsent";

interface Props {
  title: string;
  badge?: ComponentChildren;
  /** The incident that the screen is showing. */
  incident?: number;
  children?: ComponentChildren;
}

export function TopBar({ title, badge, incident, children }: Props) {
  const { me } = signedIn();
  const region = useStore(overview);
  const own = ownIncident(region, me);
  const elsewhere = own !== incident && region?.incidents.find(({ id }) => id === own);
  // A mayday is for the incident that the person is really on, whatever they are looking at.
  const maydayFor = own ?? incident;
  useEffect(() => {
    document.title = `${title} · ${me.name} · Muster`;
  }, [title, me.name]);
  return (
    <>
      <header class="topbar">
        <Link to="/" class="home" aria-label="Muster: all incidents">
          <img src="/static/web/icon.svg" alt="" />
        </Link>
        <h1>
          {badge} {title}
        </h1>
        {children && <nav aria-label="Screens">{children}</nav>}
        <Signal />
        {maydayFor && <MaydayButton incident={maydayFor} />}
        <Button look="account" press={() => showAccount(incident)} aria-label={`Menu: ${me.name}`}>
          <span>{me.name}</span> ☰
        </Button>
      </header>
      {elsewhere && (
        <Link to={`/incidents/${own}/crew`} class="button strip warning huge">
          Your unit is on {elsewhere.address}. Open it.
        </Link>
      )}
      <Unsent />
      {region?.delayed && (
        <p class="strip warning" role="alert">
          Notices and clocks are delayed. Telephone anything urgent.
        </p>
      )}
    </>
  );
}

function Signal() {
  const down = Object.values(useStore(outages));
  const now = useNow();
  const heard = Math.min(...down.map((time) => time ?? Number.POSITIVE_INFINITY));
  if (!down.length)
    return (
      <span class="signal live" role="status">
        Live
      </span>
    );
  return (
    <span class="signal down" role="status">
      Not live{Number.isFinite(heard) && <small aria-hidden="true">{stopwatch(now - heard)} old</small>}
    </span>
  );
}

function showAccount(incident?: number): void {
  const { me } = signedIn();
  const field = me.role === "dispatcher" || me.role === "responder";
  showMenu(
    me.name,
    [
      [`Use the ${otherTheme()} theme`, switchTheme],
      field && !!incident && ["Reports and review", () => go(`/incidents/${incident}/review`)],
      field && ["Past incidents", () => go("/past")],
      field && ["Agency rules", () => go("/rules")],
      field && ["Drills", () => go("/drills")],
      field && ["Print triage tags", printTags],
      me.reunifies && ["Find a patient", () => go("/search")],
      me.administrator && ["Administration", () => location.assign("/admin/")],
      ["Sign out", confirmSignOut],
    ],
    !isSecureContext && (
      <p class="intro">
        This is plain HTTP. Opening with no signal, installing the app, scanning by camera and keeping the
        screen awake need HTTPS.
      </p>
    ),
  );
}

function confirmSignOut(): void {
  const unsent = queue.value.length;
  if (!unsent) return void signOut().catch(complain);
  showForm({
    title: "Sign out?",
    intro: `This device holds ${counted(unsent, "unsent record")}. Signing out wipes everything on it, and they will be lost.`,
    fields: [],
    submit: "Wipe and sign out",
    danger: true,
    send: signOut,
  });
}

function printTags(): void {
  showForm({
    title: "Print triage tags",
    fields: [
      { name: "prefix", label: "Prefix", hint: "Up to 8 letters or digits. Give each vehicle its own." },
      { name: "first", label: "First number", kind: "count", required: true },
      { name: "count", label: "How many", kind: "count", required: true },
    ],
    values: { first: 1, count: 48 },
    submit: "Download PDF",
    send: (values) =>
      download(`tags.pdf?${new URLSearchParams(values as Record<string, string>)}`, "tags.pdf"),
  });
}
