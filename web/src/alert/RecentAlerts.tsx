import { useState } from "preact/hooks";
import type { Schemas } from "../api/types";
import type { Board } from "../incident/board";
import { useNow } from "../live/clock";
import { ALERT_KINDS, ageAndSex, etaText } from "../patient/words";
import { go } from "../shell/router";
import { signedIn } from "../shell/session";
import { dotted } from "../ui/format";
import { Button, Card, Drill, Panel, Tag } from "../ui/parts";
import { alertPath } from "./paths";
import { hasNewOutcome, markOutcomeRead, useRecent } from "./recent";
import { type Run, useRunsUnderway } from "./run";
import { standingOf } from "./standing";
import { useAlertUnit } from "./unit";

const VARIANTS = { call: "alarm", told: "warning", waiting: "plain", seen: "done" } as const;
// Older ones are listed only while they have an outcome that has not been read.
const ALWAYS_LISTED = 5;

/** For home: the alerts that are under way, and then the earlier ones with their outcomes. */
export function RecentAlerts() {
  const unit = useAlertUnit(signedIn().me);
  const runs = useRunsUnderway([unit?.incident ?? null], () => unit?.key);
  const earlier = (useRecent()?.alerts ?? []).filter(
    ({ incident, patient }) =>
      patient.unit === unit?.key && !runs.some(({ path }) => path === alertPath(incident, patient.id)),
  );
  const [all, setAll] = useState(false);
  const shown = earlier.filter(
    ({ patient }, index) => all || index < ALWAYS_LISTED || hasNewOutcome(patient),
  );
  if (!runs.length && !earlier.length) return null;
  return (
    <Panel title="Recent alerts" class="recent-alerts">
      {runs.map((run) => (
        <RunCard key={run.path} run={run} />
      ))}
      {shown.map((alert) => (
        <EarlierCard key={alert.patient.id} alert={alert} />
      ))}
      {shown.length < earlier.length && (
        <Button variant="quiet" onClick={() => setAll(true)}>
          Show the last 7 days
        </Button>
      )}
    </Panel>
  );
}

/** For the crew's screen of a call. */
export function UnderwayOn({ board }: { board: Board }) {
  const runs = useRunsUnderway([board.id], () => board.myUnit?.id);
  const here = runs.filter(({ incident }) => incident === board.id || (!incident && !board.incident.drill));
  return (
    <>
      {here.map((run) => (
        <RunCard key={run.path} run={run} />
      ))}
    </>
  );
}

function RunCard({ run }: { run: Run }) {
  const now = useNow();
  const { patient } = run;
  const standing = standingOf(run, now);
  const where =
    patient.status === "received"
      ? "Care transferred"
      : patient.arrived_at
        ? "Waiting to offload"
        : `ETA ${etaText(patient, now)}`;
  return (
    <Card
      icon="hospital"
      title={`${ALERT_KINDS[patient.alert ?? "general"]} to ${run.contact(patient.hospital).name}`}
      state={standing?.state === "call" ? "alarm" : "normal"}
      onClick={() => go(run.path)}
    >
      <span class="tags">
        <Drill on={run.drill} />{" "}
        {standing && <Tag variant={VARIANTS[standing.state]}>{standing.headline}</Tag>}{" "}
        {dotted(where, patient.bed)}
      </span>
    </Card>
  );
}

function EarlierCard({
  alert: { incident, drill, timezone, hospital_name, patient },
}: {
  alert: Schemas["ListedAlert"];
}) {
  const when = new Date(patient.departed_at ?? patient.found_at).toLocaleString("en", {
    weekday: "short",
    hour: "2-digit",
    minute: "2-digit",
    hourCycle: "h23",
    timeZone: timezone,
  });
  const isNew = hasNewOutcome(patient);
  function open(): void {
    markOutcomeRead(patient);
    go(alertPath(incident, patient.id));
  }
  return (
    <Card
      icon="hospital"
      title={`${ALERT_KINDS[patient.alert ?? "general"]} to ${hospital_name}`}
      state={isNew || patient.status === "en_route" ? "normal" : "quiet"}
      onClick={open}
    >
      <span class="tags">
        <Drill on={drill} /> {isNew && <Tag variant="warning">New outcome</Tag>}{" "}
        {dotted(
          when,
          ageAndSex(patient),
          patient.status === "received" ? "Care transferred" : "Not handed over",
        )}
      </span>{" "}
      {patient.outcome && <span>{patient.outcome.text}</span>}
    </Card>
  );
}
