// Those whose care the hospital has taken over. They leave the wall, and are kept here for 12 hours.

import { undo } from "../incident/actions";
import type { Board } from "../incident/board";
import { ageAndSex } from "../patient/words";
import { Dialog, showDialog } from "../ui/dialog";
import { byTime, dotted } from "../ui/format";
import { Button, Drill, Empty, NotSent, Row, Rows } from "../ui/parts";
import { drillsLast, type Listed, patientsOn, useArrivals } from "./arrivals";
import { Acuity, calledAs } from "./PatientRow";
import { showPatient, useClosesWhenLeft } from "./PatientSheet";
import { writeToCrew } from "./remarks";

const MOST_UNDOS = 3;

export const received = (all: Listed[]) =>
  all
    .filter(({ patient }) => patient.status === "received")
    .sort((a, b) => drillsLast(a, b) || byTime(b.patient.received_at, a.patient.received_at));

export const showReceived = () =>
  showDialog(
    <Dialog title="Received">
      <Received />
    </Dialog>,
  );

function Received() {
  useClosesWhenLeft();
  const boards = useArrivals().boards ?? [];
  const rows = received(patientsOn(boards));
  return (
    <div class="received">
      <LastEntries boards={boards} />
      {!rows.length && <Empty icon="bed">No patient has been received in the last 12 hours.</Empty>}
      <Rows>
        {rows.map(({ board, patient }) => (
          <Row
            key={patient.id}
            lead={<time>{board.time(patient.received_at ?? "")}</time>}
            detail={dotted(patient.name, patient.walk_in && "Walk-in", patient.bed, patient.outcome?.text)}
            actions={
              <>
                {!patient.walk_in && (
                  <Button
                    aria-label={`Outcome: ${calledAs(patient)}`}
                    onClick={() => writeToCrew("patient.outcome", patient)}
                  >
                    Outcome
                  </Button>
                )}
                <Button aria-label={`Open ${calledAs(patient)}`} onClick={() => showPatient(patient)}>
                  Open
                </Button>
              </>
            }
          >
            <Acuity patient={patient} /> <strong>{dotted(calledAs(patient), ageAndSex(patient))}</strong>{" "}
            <Drill on={board.incident.drill} /> <NotSent on={board.isNotSent(patient)} />
          </Row>
        ))}
      </Rows>
    </div>
  );
}

/** A hospital has no log to undo a slip from, and a toast is gone too soon. */
function LastEntries({ boards }: { boards: Board[] }) {
  const entries = boards
    .flatMap((board) => (board.undoable ? { board, last: board.undoable } : []))
    .sort((a, b) => byTime(b.last.recorded_at, a.last.recorded_at));
  return (
    <Rows>
      {entries.slice(0, MOST_UNDOS).map(({ board, last }) => (
        <Row
          key={`${board.id}/${last.seq}`}
          actions={
            <Button variant="quiet" icon="undo" onClick={() => undo(board.id, last.seq, board.seq)}>
              Undo
            </Button>
          }
        >
          <small>
            {board.time(last.at)}, your entry: {last.text}
          </small>
        </Row>
      ))}
    </Rows>
  );
}
