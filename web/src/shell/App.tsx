import { useLayoutEffect } from "preact/hooks";
import { Alarms } from "../alarms/Alarms";
import { AlertPage, AlertWatch } from "../alert";
import type { Me, Schemas } from "../api/types";
import { CallScreen, StationWall } from "../callouts";
import { LazyDesignPage } from "../design/LazyDesignPage";
import { HospitalScreen } from "../hospital";
import { IncidentScreen } from "../incident/IncidentScreen";
import { DIRECTORY } from "../live/directory";
import { fetchCached } from "../live/fetched";
import { followOverview } from "../live/overview";
import { runQueue } from "../live/queue";
import { useStore } from "../live/store";
import { loadReminders, PagingWarning } from "../paging";
import { runUploads } from "../photos/uploader";
import { listPath } from "../riding/riders";
import { Join, wantsNewCrew } from "../signin/Join";
import { SignIn } from "../signin/SignIn";
import { storageReady } from "../storage/items";
import { Dialogs } from "../ui/dialog";
import { lazy } from "../ui/lazy";
import { EmptyPage } from "../ui/parts";
import { Questions } from "../ui/question";
import { Toasts } from "../ui/toasts";
import { Home } from "./Home";
import { DeactivatedAccounts, GuestsEntries, LapsedWarning, OthersEntries } from "./leftBehind";
import { go, path } from "./router";
import { canBePaged, hidesNames, isStillSignedIn, signedIn, welcome } from "./session";

const Dispatch = lazy("The dispatch screen", async () => (await import("../dispatch/Dispatch")).Dispatch);
const RegionalBoard = lazy(
  "Hospital status",
  async () => (await import("../hospitals/RegionalBoard")).RegionalBoard,
);
const HospitalReport = lazy(
  "The report",
  async () => (await import("../hospital/report/HospitalReport")).HospitalReport,
);
const Drills = lazy("Drills", async () => (await import("../reference/Drills")).Drills);
const FamilySearch = lazy("The search", async () => (await import("../reference/FamilySearch")).FamilySearch);
const Rules = lazy("The rules", async () => (await import("../reference/Rules")).Rules);
const PastIncidents = lazy(
  "Past incidents",
  async () => (await import("../review/PastIncidents")).PastIncidents,
);
const PairDisplay = lazy("Pairing", async () => (await import("../signin/PairDisplay")).PairDisplay);
const RidingPage = lazy("The riding list", async () => (await import("../riding/RidingPage")).RidingPage);
const FollowUnit = lazy("Following this unit", async () => (await import("../riding/FollowUnit")).FollowUnit);
const MyPages = lazy("Your pages", async () => (await import("../paging/MyPages")).MyPages);
const OfficePage = lazy("The office", async () => (await import("../office/OfficePage")).OfficePage);
const FirstRun = lazy("The first run", async () => (await import("../office/firstRun/FirstRun")).FirstRun);
const isFirstRun = (where: string) => /^\/(setup\/|first-run$)/.test(where);
const ReturnPage = lazy("Signing in", async () => (await import("../signon/ReturnPage")).ReturnPage);
const LinkPage = lazy("Your link", async () => (await import("../account/LinkPage")).LinkPage);
const ForgotPassword = lazy(
  "This page",
  async () => (await import("../account/ForgotPassword")).ForgotPassword,
);

export function App() {
  const session = useStore(welcome);
  const where = useStore(path);
  const ready = useStore(storageReady);
  if (!session) return null;
  const me = session === "unreachable" ? null : session.me;
  if (me && !ready) return null;
  if (me?.station_display) return <StationWall paired />;
  return (
    <>
      {me && !(where === "/join" && wantsNewCrew(me)) ? (
        <SignedIn key={`${me.username} ${hidesNames(me)}`} me={me} where={where} />
      ) : (
        <>
          {where !== "/join" && <LapsedWarning />}
          <OthersEntries />
          <GuestsEntries />
          <DeactivatedAccounts />
          <PublicPage session={session} where={where} />
        </>
      )}
      <Toasts />
    </>
  );
}

function PublicPage({ session, where }: { session: Schemas["Welcome"] | "unreachable"; where: string }) {
  if (where === "/design")
    return (
      <>
        <LazyDesignPage />
        <Dialogs />
        <Questions />
      </>
    );
  if (session === "unreachable") return <NoConnection />;
  if (where === "/password") return <LinkPage />;
  if (isFirstRun(where)) return <FirstRun />;
  if (where.startsWith("/sign-on/")) return <ReturnPage />;
  if (where === "/forgot-password") return <ForgotPassword />;
  if (where === "/pair" || where === "/station") return <PairDisplay />;
  return where === "/join" ? <Join /> : <SignIn welcome={session} />;
}

function NoConnection() {
  return (
    <EmptyPage icon="offline" title="No connection">
      <p>Muster will open automatically when the signal is back.</p>
    </EmptyPage>
  );
}

function SignedIn({ me, where }: { me: Me; where: string }) {
  useLayoutEffect(() => followOverview(me), []);
  useLayoutEffect(() => runQueue(() => isStillSignedIn(me)), []);
  useLayoutEffect(() => runUploads(() => isStillSignedIn(me)), []);
  useLayoutEffect(() => {
    // These are needed most when there is no signal to fetch them with.
    const needed =
      { responder: ["triage/", DIRECTORY, listPath(me.agency)], guest: ["triage/"] }[me.role as string] ?? [];
    for (const route of needed) fetchCached(route).catch(() => {});
  }, [me.role]);
  useLayoutEffect(
    () => void (["/forgot-password", "/join", "/pair"].includes(where) && go("/", true)),
    [where],
  );
  useLayoutEffect(() => {
    if (window.Notification?.permission === "granted")
      loadReminders().then((loaded) => loaded?.checkThisBrowser());
  }, []);
  const [, id, view = ""] = /^\/incidents\/(\d+)\/?(\w*)/.exec(where) ?? [];
  return (
    <div class="app">
      <Alarms me={me} />
      <AlertWatch me={me} />
      {me.tablet && <FollowUnit me={me} />}
      <GuestsEntries />
      <DeactivatedAccounts />
      {!signedIn().demo.length && <OthersEntries />}
      {where === "/" && canBePaged(me) && <PagingWarning />}
      {id && me.role !== "hospital" ? (
        <IncidentScreen key={id} id={Number(id)} view={view} />
      ) : (
        <Page me={me} where={where} />
      )}
      <Dialogs />
      <Questions />
    </div>
  );
}

function Page({ me, where }: { me: Me; where: string }) {
  if (where === "/design") return <LazyDesignPage />;
  if (where.startsWith("/office")) return <OfficePage where={where} />;
  if (where === "/password") return <LinkPage />;
  if (isFirstRun(where)) return <FirstRun />;
  if (where.startsWith("/sign-on/")) return <ReturnPage />;
  if (where === "/paging" && canBePaged(me)) return <MyPages me={me} />;
  if (where === "/search") return <FamilySearch />;
  if (where === "/hospitals" && me.role !== "guest") return <RegionalBoard />;
  if (where === "/hospital-report" && me.role !== "guest") return <HospitalReport />;
  if (me.role === "hospital") return <HospitalScreen me={me} />;
  if (where.startsWith("/alerts/") && me.role === "responder") return <AlertPage where={where} />;
  if (where.startsWith("/riding") && me.role !== "guest") return <RidingPage me={me} where={where} />;
  if (where.startsWith("/call/")) return <CallScreen key={where} id={Number(where.slice(6))} />;
  if (where === "/station" && me.role === "responder") return <StationWall />;
  if (where === "/rules") return <Rules />;
  if (where === "/past") return <PastIncidents />;
  if (where === "/drills") return <Drills />;
  return me.role === "dispatcher" ? <Dispatch /> : <Home me={me} />;
}
