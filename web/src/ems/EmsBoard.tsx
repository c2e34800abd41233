import type { Patient } from "../api/types";
import { CommandHeader } from "../command/CommandHeader";
import type { Board } from "../incident/board";
import { Due } from "../incident/Due";
import { hospitalName } from "../incident/describeEntry";
import { offerForm } from "../incident/forms";
import { estimateTitle } from "../incident/forms/medical";
import { RadioWords } from "../incident/Log";
import { RealTimer } from "../incident/Timer";
import { awaitsLabel } from "../incident/unsent/patients";
import { byTime, dotted } from "../ui/format";
import { Button, ColorTag, Empty, LinkButton, NotSent, Panel, Rows } from "../ui/parts";
import { Counts } from "./Counts";
import { Hospitals } from "./Hospitals";
import { showLoad } from "./Load";
import { showPatient } from "./patientMenu";
import { patientLabel, patientsOf, summary, waiting } from "./patients";

export function EmsBoard({ board }: { board: Board }) {
  const queue = waiting(board.state);
  const departed = patientsOf(board.state)
    .filter(({ status }) => status !== "on_scene")
    .sort((a, b) =>
      byTime(b.departed_at ?? b.received_at ?? b.found_at, a.departed_at ?? a.received_at ?? a.found_at),
    );
  return (
    <main class="ems-board">
      <CommandHeader board={board} />
      <div class="column">
        <Panel
          title="Patients"
          tools={
            board.open && (
              <Button
                variant={board.state.estimate.estimate ? "plain" : "primary"}
                icon="alarm"
                onClick={offerForm(board, "casualties.estimate")}
              >
                {estimateTitle(board)}
              </Button>
            )
          }
        >
          <Counts board={board} />
        </Panel>
        <Due board={board} wanted={(prompt) => prompt.function === "ems"} />
      </div>
      <div class="column">
        <Panel
          title="Waiting"
          count={queue.length}
          scrolls
          class="waiting-panel"
          tools={
            <>
              <LinkButton to={`/incidents/${board.id}/triage`} icon="triage">
                Triage
              </LinkButton>
              <Button icon="ambulance" onClick={() => showLoad(board, [])}>
                Load
              </Button>
            </>
          }
        >
          {!queue.length && <Empty icon="triage">No patient is waiting.</Empty>}
          <Rows>
            {queue.map((patient) => (
              <li key={patient.id}>
                <PatientButton
                  board={board}
                  patient={patient}
                  detail={dotted(patient.area, summary(patient))}
                >
                  <RealTimer since={patient.found_at} />
                </PatientButton>
                {!awaitsLabel(patient) && (
                  <Button
                    variant={patient === queue[0] ? "primary" : "plain"}
                    aria-label={`Send ${patient.tag}`}
                    onClick={() => showLoad(board, [patient.tag])}
                  >
                    Send
                  </Button>
                )}
              </li>
            ))}
          </Rows>
        </Panel>
        <Panel title="Transport log" scrolls class="transport-log">
          {!departed.length && <Empty icon="ambulance">No patient has been transported.</Empty>}
          <Rows>
            {departed.map((patient) => (
              <li key={patient.id}>
                <PatientButton board={board} patient={patient} detail={transportSummary(board, patient)} />
              </li>
            ))}
          </Rows>
        </Panel>
      </div>
      <div class="column">
        <Hospitals board={board} />
      </div>
      <RadioWords board={board} />
    </main>
  );
}

function transportSummary(
  board: Board,
  { status, hospital, vehicle, walk_in, departed_at, eta, received_at }: Patient,
): string {
  if (!hospital) return status === "refused" ? "Refused care" : "Deceased";
  const left = departed_at && `left ${board.time(departed_at)}`;
  const end = received_at
    ? `received ${board.time(received_at)}`
    : eta
      ? `ETA ${board.time(eta)}`
      : "en route";
  return dotted(hospitalName(board.id, hospital), walk_in && !departed_at ? "walk-in" : vehicle, left, end);
}

interface PatientProps {
  board: Board;
  patient: Patient;
  detail: string;
  children?: preact.ComponentChildren;
}

function PatientButton({ board, patient, detail, children }: PatientProps) {
  return (
    <Button class="patient" onClick={() => showPatient(board, patient)}>
      <ColorTag color={patient.category} />{" "}
      <span>
        <strong>{patientLabel(patient)}</strong> {children} <NotSent on={board.isNotSent(patient)} />
        <small>{detail}</small>
      </span>
    </Button>
  );
}
