import { useLayoutEffect } from "preact/hooks";
import type { Me, Summary } from "../api/types";
import { IncidentCard } from "../dispatch/IncidentCard";
import { showNewIncident } from "../dispatch/newIncident";
import { HospitalsAtHome } from "../hospitals/HospitalsAtHome";
import { personalStore } from "../live/leaving";
import { incidentOnScreen, overview, ownIncident } from "../live/overview";
import { useStore } from "../live/store";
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
  const own = ownIncident(region, me) ?? (open.length === 1 ? open[0]?.id : null);
  useLayoutEffect(() => {
    if (!own || hasOpenedIncident.value) return;
    hasOpenedIncident.set(true);
    go(`/incidents/${own}`, true);
  }, [own]);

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
        {me.role === "responder" && <HospitalsAtHome />}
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
      </main>
    </>
  );
}
