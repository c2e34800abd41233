// Follows one alert from Send to the transfer of care.

import { useEffect, useLayoutEffect } from "preact/hooks";
import { takeBack } from "../incident/actions";
import { useBoards } from "../incident/board";
import { useNow } from "../live/clock";
import { isAlert, queue } from "../live/queue";
import { useStore } from "../live/store";
import { NO_INCIDENT, sentAlert } from "../live/unsentAlerts";
import { remarksOf } from "../patient/conversation";
import { Replies } from "../patient/Replies";
import { ALERT_KINDS } from "../patient/words";
import { AddPhoto, Photos } from "../photos";
import { go } from "../shell/router";
import { signedIn } from "../shell/session";
import { TopBar } from "../shell/TopBar";
import { timeOfDay } from "../ui/format";
import { Button, ButtonRow, Drill, Empty, EmptyPage, LinkButton, Panel } from "../ui/parts";
import { Cautions } from "./Cautions";
import { showCancel, showRedirect, showReply, showUpgrade } from "./changes";
import { KeyFacts } from "./KeyFacts";
import { noteOpened } from "./opening";
import { Progress } from "./Progress";
import { alertPath } from "./paths";
import { notePhoned } from "./phoned";
import { Refused } from "./Refused";
import { pathOf, type Run, type RunId, tap, unsentAlertOf, useRunBuilder } from "./run";
import { CallLink, StandingCard } from "./StandingCard";
import { formerStandings, isBeingCanceled, isMoot, isUrgent, standingOf } from "./standing";
import { useAlertUnit } from "./unit";
import { VitalsPanel } from "./Vitals";

function idIn(where: string): RunId {
  const name = where.slice("/alerts/".length);
  const [, incident, patient] = /^(\d+)\/(\d+)/.exec(name) ?? [];
  if (patient) return { incident: Number(incident), patient };
  const sent = sentAlert(name);
  return sent ? { incident: sent.incident, patient: sent.patient } : { unsent: name };
}

export function AlertScreen({ where }: { where: string }) {
  const id = idIn(where);
  const alerts = useStore(queue).filter(isAlert);
  const incident = "unsent" in id ? alerts.find(({ name }) => name === id.unsent)?.incident : id.incident;
  const [board] = useBoards([incident || null]);
  const unit = useAlertUnit(signedIn().me);
  const run = useRunBuilder()(id, board);
  const { patient } = run ?? {};
  // After a merge of two calls or of two records, the screen follows the one that stands.
  const survivor = board?.incident.merged_into;
  const merged = "patient" in id && (survivor || patient?.merged_into);
  const path = merged ? alertPath(survivor || id.incident, patient?.merged_into ?? id.patient) : pathOf(id);
  useLayoutEffect(() => {
    noteOpened(path);
    if (path !== where) go(path, true);
  }, [path, where]);

  const kind = patient?.alert ? ALERT_KINDS[patient.alert] : "Alert";
  return (
    <>
      <TopBar
        title={kind}
        subtitle={patient?.hospital ? run?.contact(patient.hospital).name : undefined}
        badge={<Drill on={!!run?.drill} />}
        incident={board?.id ?? (incident === NO_INCIDENT ? (unit?.incident ?? undefined) : undefined)}
        closed={board && !board.open}
      />
      {run ? (
        <Following run={run} />
      ) : (
        <EmptyPage icon="hospital" title="This alert is not on this device">
          <p>It was discarded, or it needs a connection to load.</p>
          <LinkButton to="/">Home</LinkButton>
        </EmptyPage>
      )}
    </>
  );
}

function Following({ run }: { run: Run }) {
  const { patient, unsent } = run;
  const canceling = isBeingCanceled(run);
  const active = !!patient.hospital && !canceling;
  const enRoute = active && patient.status === "en_route";
  return (
    <main class="alert-screen">
      <div class="alert-column">
        {!patient.hospital && <Canceled run={run} />}
        <Standings run={run} />
        {enRoute && <Cautions run={run} />}
        {unsent.map((entry) => entry.refused && <Refused key={entry.name} run={run} entry={entry} />)}
        {canceling && <KeepAlert run={run} />}
        {patient.outcome && (
          <Panel title="Outcome">
            <p class="alert-outcome">{patient.outcome.text}</p>
            <small>
              {timeOfDay(patient.outcome.at, run.timezone)}, {patient.outcome.by}
            </small>
          </Panel>
        )}
        {active && <Progress run={run} />}
        {enRoute && (
          <ButtonRow>
            <Button onClick={() => showUpgrade(run)}>Upgrade</Button>
            <Button onClick={() => showRedirect(run)}>Redirect</Button>
            <Button onClick={() => showCancel(run)}>Cancel alert</Button>
          </ButtonRow>
        )}
        {!enRoute && <Exits run={run} />}
        {active && <Messages run={run} />}
      </div>
      {active && (
        <div class="alert-column">
          {signedIn().me.medical ? (
            <>
              <KeyFacts run={run} />
              <VitalsPanel run={run} />
              <Panel title="Photos" class="alert-photos">
                <Photos incident={run.incident} patient={patient} timezone={run.timezone} />
                <AddPhoto
                  incident={run.incident}
                  patient={patient}
                  label={patient.alert === "trauma" ? "injury" : "ecg"}
                />
              </Panel>
            </>
          ) : (
            <Empty>
              Key facts, vitals and replies are shown only to responders with a medical qualification.
            </Empty>
          )}
          {enRoute && <Exits run={run} />}
        </div>
      )}
    </main>
  );
}

function Standings({ run }: { run: Run }) {
  const now = useNow();
  const { patient, drill, path } = run;
  const canceling = isBeingCanceled(run);
  const handedOver = patient.status === "received";
  const current = standingOf(run, now);
  // Whoever has just made an urgent change must see whether it was sent.
  const urgent = run.unsent.findLast(isUrgent)?.name;
  useEffect(() => void (urgent && document.querySelector("main")?.scrollTo(0, 0)), [urgent]);
  const matters = current && (handedOver ? current.state === "told" : !isMoot(run, current));
  return (
    <>
      {matters && (
        <StandingCard
          standing={current}
          drill={drill}
          about={canceling ? "Canceling the alert" : undefined}
          onReached={() =>
            canceling ? notePhoned(path, current.hospital.code) : tap(run, "patient.called_in", {})
          }
        />
      )}
      {formerStandings(run, now)
        .filter(({ state }) => state === "call" || !(handedOver || patient.arrived_at))
        .map((former) => (
          <StandingCard
            key={former.hospital.code}
            standing={former}
            drill={drill}
            former
            about={`Not going to ${former.hospital.name}`}
            onReached={() => notePhoned(path, former.hospital.code)}
          />
        ))}
    </>
  );
}

function Canceled({ run: { patient } }: { run: Run }) {
  const why = { refused: "The patient refused care.", deceased: "The patient died." }[
    patient.status as string
  ];
  return (
    <section class="alert-progress">
      <h2>This alert is canceled</h2>
      {why && <p>{why}</p>}
    </section>
  );
}

function KeepAlert({ run }: { run: Run }) {
  const waiting = run.unsent.find(({ action, refused }) => action === "patient.cancel_alert" && !refused);
  return (
    <Button icon="undo" onClick={run.offline && waiting ? () => takeBack(waiting) : undefined}>
      Do not cancel it
    </Button>
  );
}

function Messages({ run }: { run: Run }) {
  const { patient, timezone } = run;
  return (
    <Panel title="Messages">
      {remarksOf(patient).length ? (
        <Replies patient={patient} timezone={timezone} />
      ) : (
        <Empty>The hospital has not written.</Empty>
      )}
      <ButtonRow>
        <Button icon="message" onClick={unsentAlertOf(run) ? undefined : () => showReply(run)}>
          Reply
        </Button>
        <CallLink hospital={run.contact(patient.hospital)} />
      </ButtonRow>
    </Panel>
  );
}

function Exits({ run: { board } }: { run: Run }) {
  return (
    <ButtonRow>
      <LinkButton to="/" icon="back">
        Home
      </LinkButton>
      {board?.open && <LinkButton to={`/incidents/${board.id}/crew`}>Open the call</LinkButton>}
    </ButtonRow>
  );
}
