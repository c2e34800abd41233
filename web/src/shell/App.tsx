import { useLayoutEffect } from "preact/hooks";
import type { Me } from "../api/types";
import { Dispatch } from "../dispatch/Dispatch";
import { HospitalScreen } from "../hospital/HospitalScreen";
import { Emergencies } from "../incident/Emergencies";
import { IncidentScreen } from "../incident/IncidentScreen";
import { reference } from "../live/fetched";
import { followOverview } from "../live/overview";
import { runQueue } from "../live/queue";
import { useStore } from "../live/store";
import { Drills } from "../reference/Drills";
import { FamilySearch } from "../reference/FamilySearch";
import { Rules } from "../reference/Rules";
import { PastIncidents } from "../review/PastIncidents";
import { Join } from "../signin/Join";
import { SignIn } from "../signin/SignIn";
import { Dialogs } from "../ui/dialog";
import { Toasts } from "../ui/toasts";
import { Home } from "./Home";
import { path } from "./router";
import { checkSession, welcome } from "./session";

export function App() {
  const greeting = useStore(welcome);
  const where = useStore(path);
  useLayoutEffect(() => void checkSession(), []);
  if (!greeting) return null;
  if (greeting === "unreachable") {
    return (
      <main class="gate">
        <h1>No connection</h1>
        <p>Muster will open by itself when the signal is back.</p>
      </main>
    );
  }
  return (
    <>
      {where === "/join" ? (
        <Join />
      ) : greeting.me ? (
        <SignedIn key={greeting.me.username} me={greeting.me} where={where} />
      ) : (
        <SignIn greeting={greeting} />
      )}
      <Toasts />
    </>
  );
}

function SignedIn({ me, where }: { me: Me; where: string }) {
  useLayoutEffect(followOverview, []);
  useLayoutEffect(runQueue, []);
  useLayoutEffect(() => {
    // These are needed most when there is no signal to fetch them with.
    const needed = { responder: ["triage/", "directory/"], guest: ["triage/"] }[me.role as string] ?? [];
    for (const kept of needed) reference(kept).catch(() => {});
  }, [me.role]);
  const [, id, view = ""] = /^\/incidents\/(\d+)\/?(\w*)/.exec(where) ?? [];
  return (
    <div class="app">
      {me.role !== "hospital" && <Emergencies me={me} showing={id ? Number(id) : null} />}
      {id && me.role !== "hospital" ? (
        <IncidentScreen key={id} id={Number(id)} view={view} />
      ) : (
        <Page me={me} where={where} />
      )}
      <Dialogs />
    </div>
  );
}

function Page({ me, where }: { me: Me; where: string }) {
  if (where === "/search") return <FamilySearch />;
  if (me.role === "hospital") return <HospitalScreen me={me} />;
  if (where === "/rules") return <Rules />;
  if (where === "/past") return <PastIncidents />;
  if (where === "/drills") return <Drills />;
  return me.role === "dispatcher" ? <Dispatch /> : <Home me={me} />;
}
