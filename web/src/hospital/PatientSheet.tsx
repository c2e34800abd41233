import { useEffect } from "preact/hooks";
import type { Patient } from "../api/types";
import { useNow } from "../live/clock";
import { Replies } from "../patient/Replies";
import { VitalsTrend } from "../patient/VitalsTrend";
import { ageAndSex, answerText, etaText } from "../patient/words";
import { Photos } from "../photos";
import { closeDialog, Dialog, showDialog } from "../ui/dialog";
import { dotted, numberOf, stopwatch } from "../ui/format";
import { Button, ButtonGrid, Drill, Facts, NotSent } from "../ui/parts";
import { type Listed, useListed } from "./arrivals";
import { giveBed } from "./bed";
import { Acuity, calledAs, NextStep } from "./PatientRow";
import { writeToCrew } from "./remarks";
import { PageTeam } from "./teams/PageTeam";
import { unansweredAbout } from "./waitingNotices";

const LEFT_OPEN_MS = 3 * 60_000;

export const showPatient = (patient: Patient) =>
  showDialog(
    <Dialog title={calledAs(patient)}>
      <Sheet id={patient.id} />
    </Dialog>,
  );

export const NotOurs = () => <p class="intro">This patient is no longer coming to you.</p>;

/** A dialog that someone walked away from would hide the wall from everyone else. */
export function useClosesWhenLeft(): void {
  useEffect(() => {
    let timer = 0;
    function wait(): void {
      clearTimeout(timer);
      timer = window.setTimeout(closeDialog, LEFT_OPEN_MS);
    }
    const signs = ["pointerdown", "keydown", "wheel"];
    wait();
    for (const sign of signs) addEventListener(sign, wait, true);
    return () => {
      clearTimeout(timer);
      for (const sign of signs) removeEventListener(sign, wait, true);
    };
  }, []);
}

function Sheet({ id }: { id: string }) {
  useClosesWhenLeft();
  const now = useNow();
  const listed = useListed(id);
  if (!listed) return <NotOurs />;
  const { board, patient } = listed;
  const { timezone, drill, address } = board.incident;
  const { arrived_at, received_at, outcome } = patient;
  const facts = (patient.key_facts ?? []).map((fact) => [fact.label, answerText(fact, timezone, now)]);
  const waited =
    arrived_at && stopwatch((received_at ? Date.parse(received_at) : now) - Date.parse(arrived_at));
  return (
    <div class="patient-sheet">
      <p class="headline">
        <Drill on={drill} />
        <Acuity patient={patient} />
        <strong>{dotted(ageAndSex(patient), patient.name)}</strong>
        <NotSent on={board.isNotSent(patient)} />
      </p>
      <Steps {...listed} />
      <Photos incident={board.id} patient={patient} timezone={timezone} variant="buttons" />
      <PageTeam board={board} patient={patient} />
      <VitalsTrend sets={patient.vitals ?? []} timezone={timezone} />
      <Facts
        of={{
          ETA: !arrived_at && !received_at && etaText(patient, now),
          Arrived: arrived_at && `${board.time(arrived_at)}, ${received_at ? "waited" : "waiting"} ${waited}`,
          "Care transferred": received_at && board.time(received_at),
          Unit: patient.walk_in ? "Walk-in" : patient.vehicle,
          Complaint: patient.complaint,
          Mechanism: patient.mechanism,
          ...Object.fromEntries(facts),
          Injuries: dotted(patient.injuries, patient.burns && "burns"),
          "Vitals as written": patient.signs,
          Treatment: patient.treatment,
          Description: patient.description,
          Incident: dotted(...new Set([numberOf(board.incident), address])),
          Outcome: outcome && `${outcome.text} (${outcome.by})`,
        }}
      />
      <Replies patient={patient} timezone={timezone} />
    </div>
  );
}

function Steps({ board, patient }: Listed) {
  const { tag, status, arrived_at, bed, walk_in } = patient;
  if (status === "received")
    return walk_in ? null : (
      <ButtonGrid>
        <Button icon="send" onClick={() => writeToCrew("patient.outcome", patient)}>
          Send the outcome
        </Button>
      </ButtonGrid>
    );
  const notice = unansweredAbout(board, patient);
  return (
    <ButtonGrid>
      {notice && (
        <Button
          key={notice.id}
          variant="caution"
          onClick={board.offer("notice.acknowledge", { id: notice.id })}
        >
          Acknowledge
        </Button>
      )}
      <NextStep board={board} patient={patient} />
      <Button icon="bed" onClick={() => giveBed(patient)}>
        {bed || "Give a bed"}
      </Button>
      <Button icon="message" onClick={() => writeToCrew("patient.reply", patient)}>
        Reply
      </Button>
      {arrived_at && (
        <Button icon="undo" onClick={board.offer("patient.arrive", { tag, arrived: false })}>
          Not here yet
        </Button>
      )}
    </ButtonGrid>
  );
}
