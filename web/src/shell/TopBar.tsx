import type { ComponentChildren } from "preact";
import { useLayoutEffect } from "preact/hooks";
import { Banner } from "../alarms/Banner";
import { download } from "../api/http";
import { callsFor } from "../callouts";
import { showDisplays } from "../hospital/displays";
import { MaydayButton } from "../incident/MaydayButton";
import { useNow } from "../live/clock";
import { outages } from "../live/outages";
import { incidentOnScreen, overview, ownIncident } from "../live/overview";
import { queue, sentWarnings } from "../live/queue";
import { useStore } from "../live/store";
import { UnsentPhotos } from "../photos/UnsentPhotos";
import { unsentPhotos } from "../photos/unsent";
import { otherTheme, switchTheme } from "../ui/device";
import { showDialog, showMenu } from "../ui/dialog";
import { count, text } from "../ui/fields";
import { showForm } from "../ui/form";
import { numberOf, stopwatch, unsentEntries } from "../ui/format";
import { lazy } from "../ui/lazy";
import { Button, Strip } from "../ui/parts";
import { go, Link, path } from "./router";
import { StorageWarning } from "./StorageWarning";
import { canBePaged, deviceOf, signedIn, signOut } from "./session";
import { showUnsent, UnsentButton, UnsentRows, UnsentWarnings } from "./Unsent";
import "../styles/board-bars.css";

const MyAccount = lazy("Your account", async () => (await import("../account/MyAccount")).MyAccount);

interface Props {
  title: string;
  subtitle?: string;
  /** Small print after the title. */
  aside?: string | false;
  badge?: ComponentChildren;
  /** The incident that the screen is showing. */
  incident?: number;
  closed?: boolean;
  tools?: ComponentChildren;
  onMaydayTap?(): void;
  children?: ComponentChildren;
}

export function TopBar({
  title,
  subtitle,
  aside,
  badge,
  incident,
  closed,
  tools,
  onMaydayTap,
  children,
}: Props) {
  const { me, demo } = signedIn();
  const region = useStore(overview);
  const own = ownIncident(region, me);
  // Someone who was paged is not with their usual unit yet, and has the page's own banner.
  const paged = callsFor(region, me).some(({ id }) => id === own);
  const elsewhere = own !== incident && !paged && region?.incidents.find(({ id }) => id === own);
  // A mayday goes to the incident on the screen, so that one made in a drill stays there. If that incident
  // is closed, nobody is listening on it, so the mayday goes to the crew's own.
  const maydayFor = (closed ? own : incident) ?? incident ?? own;
  useLayoutEffect(() => incidentOnScreen.set(incident ?? null), [incident]);
  useLayoutEffect(() => {
    // The browser's history keeps each title after a sign-out. Only the demo's tabs need telling apart.
    document.title = demo.length ? `${title} · ${me.name} · Muster` : "Muster";
  }, [title, me.name, demo.length]);
  return (
    <>
      <header class="topbar">
        <Button
          icon="menu"
          class="account"
          onClick={() => showAccount(incident)}
          aria-label={`Menu: ${me.name}`}
        />
        <div class="topbar-title">
          <h1>
            {badge} {title} {aside && <small>{aside}</small>}
          </h1>
          <p>{subtitle ?? me.name}</p>
        </div>
        {children && <nav aria-label="Screens">{children}</nav>}
        <div class="topbar-status">
          <Signal />
          <UnsentButton />
        </div>
        {tools}
        {maydayFor && <MaydayButton key={maydayFor} incident={maydayFor} onTap={onMaydayTap} />}
      </header>
      <Banner>
        {elsewhere && (
          <Link to={`/incidents/${own}/crew`} class="button strip warning huge">
            Your unit is on {numberOf(elsewhere)} at {elsewhere.address}. Open it.
          </Link>
        )}
        <UnsentWarnings />
        <StorageWarning />
        {region?.delayed && (
          <Strip variant="warning" role="alert">
            Notifications and timed alarms are delayed. Use the phone or the radio for anything urgent.
          </Strip>
        )}
      </Banner>
    </>
  );
}

function Signal() {
  const down = Object.values(useStore(outages));
  const now = useNow();
  const lastHeard = Math.min(...down.map((time) => time ?? Number.POSITIVE_INFINITY));
  if (!down.length)
    return (
      <span class="signal live" role="status">
        Live
      </span>
    );
  return (
    <span class="signal down" role="status">
      Not live
      {Number.isFinite(lastHeard) && <small aria-hidden="true">{stopwatch(now - lastHeard)} old</small>}
    </span>
  );
}

function showAccount(incident?: number): void {
  const { me } = signedIn();
  const worksIncidents = me.role === "dispatcher" || me.role === "responder";
  showMenu(
    me.name,
    [
      path.value !== "/" && [me.role === "hospital" ? "Inbound patients" : "All incidents", () => go("/")],
      [`Use the ${otherTheme()} theme`, switchTheme],
      worksIncidents && !!incident && ["Reports and review", () => go(`/incidents/${incident}/review`)],
      (worksIncidents || me.role === "hospital") && ["Hospital status", () => go("/hospitals")],
      me.reads_hospital_reports && ["Hospital report", () => go("/hospital-report")],
      me.role === "hospital" && !me.display && ["Wall displays", showDisplays],
      worksIncidents && ["Riding list", () => go("/riding")],
      me.role === "responder" && ["Station display", () => go("/station")],
      worksIncidents && ["Past incidents", () => go("/past")],
      worksIncidents && ["Agency rules", () => go("/rules")],
      worksIncidents && ["Drills", () => go("/drills")],
      worksIncidents && ["Print triage tags", printTags],
      me.reunifies && ["Find a patient", () => go("/search")],
      canBePaged(me) && ["My pages", () => go("/paging")],
      me.has_account && ["My account", () => showDialog(<MyAccount />)],
      (me.office || me.operator) && ["Office", () => go("/office")],
      me.administrator && ["Admin site", () => location.assign("/admin/")],
      (!deviceOf(me) || signedIn().demo.length > 0) && ["Sign out", confirmSignOut],
    ],
    !isSecureContext && (
      <p class="intro">
        This is plain HTTP. Opening with no signal, installing the app, scanning by camera and keeping the
        screen awake need HTTPS.
      </p>
    ),
  );
}

/** `next` is the page to open afterward. */
export function confirmSignOut(next?: string): void {
  const unsent = queue.value.length + unsentPhotos.value.length;
  if (!unsent) return sentWarnings.value.length ? showUnsent() : signOut(next);
  showForm({
    title: "Sign out?",
    intro: (
      <>
        <p>
          This device holds {unsentEntries(unsent)}. Signing out erases everything on this device, including
          what is listed here.
        </p>
        <UnsentRows reviewing={false} />
        <UnsentPhotos photos={unsentPhotos.value} withTags readOnly />
      </>
    ),
    fields: [],
    submit: "Erase and sign out",
    danger: true,
    send: async () => signOut(next),
  });
}

function printTags(): void {
  showForm<{ prefix?: string; first: number; count: number }>({
    title: "Print triage tags",
    fields: [
      text("prefix", "Prefix", { hint: "Up to 8 letters or digits. Give each vehicle its own." }),
      count("first", "First number", { required: true }),
      count("count", "How many", { required: true }),
    ],
    values: { first: 1, count: 48 },
    submit: "Download PDF",
    send: ({ prefix = "", first, count }) =>
      download(`tags.pdf?prefix=${encodeURIComponent(prefix)}&first=${first}&count=${count}`, "tags.pdf"),
  });
}
