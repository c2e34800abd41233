import { useLayoutEffect } from "preact/hooks";
import { AlertButton, RecentAlerts } from "../alert";
import { useAlertToOpen } from "../alert/opening";
import { mayAlert, useAlertUnit } from "../alert/unit";
import type { Me, Summary } from "../api/types";
import { callsFor, WaitingCalls } from "../callouts";
import { IncidentCard } from "../dispatch/IncidentCard";
import { showNewIncident } from "../dispatch/newIncident";
import { HospitalsAtHome } from "../hospitals/HospitalsAtHome";
import { personalStore } from "../live/leaving";
import { incidentOnScreen, overview, ownIncident } from "../live/overview";
import { useStore } from "../live/store";
import { PagingPrompt } from "../paging";
import { Button, Empty, EmptyPage, Panel } from "../ui/parts";
import { go } from "./router";
import { TopBar } from "./TopBar";

// Only the first incident opens by itself, so that the list can be reached afterward.
const hasOpenedIncident = personalStore(false);
incidentOnScreen.watch(() => incidentOnScreen.value && hasOpenedIncident.set(true));

export function Home({ me }: { me: Me }) {
  const region = useStore(overview);
  const incidents = region?.incidents ?? [];
  const open = incidents.filter((incident) => incident.status === "open");
  // A lone medical call is somebody else's ordinary run.
  const onlyOne = open.length === 1 && open[0]?.type !== "medical" ? open[0]?.id : null;
  const alerts = mayAlert(me, region);
  const unit = useAlertUnit(me);
  const alert = useAlertToOpen(alerts ? unit : undefined);
  // An ambulance crew is here to send an alert, unless it is on a call. Its usual unit may be out without it.
  const ambulanceCall =
    region?.riding[me.username] ?? (unit && unit.key !== me.unit ? null : ownIncident(region, me));
  // A page is answered first, and someone who is only on the way has no crew's screen yet.
  const paged = callsFor(region, me).length > 0;
  const own = paged ? null : alerts ? ambulanceCall : (ownIncident(region, me) ?? onlyOne);
  useLayoutEffect(() => {
    if (alert.path) return go(alert.path, true);
    if (!own || alert.comesFirst || hasOpenedIncident.value) return;
    hasOpenedIncident.set(true);
    go(`/incidents/${own}`, true);
  }, [own, alert.path, alert.comesFirst]);

  if (me.role === "guest" && !incidents.length) {
    return (
      <>
        <TopBar title="Waiting" />
        <EmptyPage icon="clock" title="Command has your request">
          <p>Stay at staging. This screen changes as soon as you are admitted.</p>
        </EmptyPage>
      </>
    );
  }
  const card = (incident: Summary) => (
    <IncidentCard key={incident.id} incident={incident} onClick={() => go(`/incidents/${incident.id}`)} />
  );
  return (
    <>
      <TopBar title="Incidents" />
      <main class="page">
        {paged && <WaitingCalls me={me} />}
        {alerts && <AlertButton />}
        {me.role === "responder" && <HospitalsAtHome />}
        {alerts && <RecentAlerts />}
        <Panel
          title="Open"
          tools={
            me.role === "responder" && (
              <Button
                variant="primary"
                icon="add"
                onClick={() => showNewIncident((id) => go(`/incidents/${id}`))}
              >
                New incident
              </Button>
            )
          }
        >
          {region && !open.length && (
            <Empty icon="allClear">
              Your agency is on no open incident. One will appear here when you are dispatched.
            </Empty>
          )}
          {open.map(card)}
        </Panel>
        {incidents.length > open.length && (
          <Panel title="Recently closed">
            {incidents.filter((incident) => incident.status !== "open").map(card)}
          </Panel>
        )}
        {me.role === "responder" && <PagingPrompt />}
      </main>
    </>
  );
}
