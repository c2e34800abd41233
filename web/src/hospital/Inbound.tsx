import type { ComponentChildren } from "preact";
import type { Patient } from "../api/types";
import { patientLabel, patientsOf, summary } from "../ems/patients";
import { undo } from "../incident/actions";
import type { Board } from "../incident/board";
import { useNow } from "../live/clock";
import { byTime, dotted, numberOf } from "../ui/format";
import { Button, ColorTag, Drill, Empty, NotSent, Panel, Row, Rows } from "../ui/parts";

type Listed = { board: Board };

const drillsLast = (a: Listed, b: Listed) => Number(a.board.incident.drill) - Number(b.board.incident.drill);

/** Counts patients. A drill's patients are never added to the real ones. */
function tally(rows: Listed[]): string {
  const real = rows.filter(({ board }) => !board.incident.drill).length;
  const drill = rows.length - real;
  return drill ? `${real ? `${real}, and ` : ""}${drill} in a drill` : String(real);
}

export function Inbound({ boards }: { boards: Board[] }) {
  const now = useNow();
  const all = boards.flatMap((board) => patientsOf(board.state).map((patient) => ({ board, patient })));
  const coming = all
    .filter(({ patient }) => patient.status === "en_route")
    .sort((a, b) => drillsLast(a, b) || byTime(a.patient.eta, b.patient.eta));
  const here = all
    .filter(({ patient }) => patient.status === "received")
    .sort((a, b) => drillsLast(a, b) || byTime(b.patient.received_at, a.patient.received_at));
  function eta({ eta }: Patient): string {
    const minutes = Math.ceil((Date.parse(eta ?? "") - now) / 60_000);
    return eta ? (minutes > 0 ? `${minutes} min` : "Due") : "No ETA";
  }
  const row = (board: Board, patient: Patient, when: ComponentChildren, actions?: ComponentChildren) => (
    <Row
      key={patient.id}
      lead={
        <span class="eta">
          {when} <small>{patient.walk_in ? "walk-in" : patient.vehicle}</small>
        </span>
      }
      detail={dotted(
        summary(patient),
        boards.length > 1 && `${board.incident.address} ${numberOf(board.incident)}`,
      )}
      actions={actions}
    >
      <ColorTag color={patient.category} /> <strong>{patientLabel(patient)}</strong>{" "}
      <Drill on={board.incident.drill} /> <NotSent on={board.isNotSent(patient)} />
    </Row>
  );
  return (
    <div class="column">
      <Panel title="Inbound" count={tally(coming)} scrolls class="inbound">
        {!coming.length && <Empty icon="ambulance">No patient is en route.</Empty>}
        <Rows>
          {coming.map(({ board, patient }) =>
            row(
              board,
              patient,
              <strong>{eta(patient)}</strong>,
              <Button
                variant="primary"
                aria-label={`${patient.tag} has arrived`}
                onClick={() => board.tap("patient.receive", { tag: patient.tag })}
              >
                Arrived
              </Button>,
            ),
          )}
        </Rows>
      </Panel>
      <Panel title="Received" count={tally(here)} scrolls class="received">
        <Rows>
          {boards.map((board) => (
            <LastEntry key={board.id} board={board} />
          ))}
          {here.map(({ board, patient }) =>
            row(board, patient, <time>{board.time(patient.received_at ?? "")}</time>),
          )}
        </Rows>
        {!here.length && <Empty icon="bed">No patient has arrived.</Empty>}
      </Panel>
    </div>
  );
}

const UNDO_OFFERED_MS = 15 * 60_000;

/** A hospital has no log to undo a slip from, and a toast is gone too soon. */
function LastEntry({ board }: { board: Board }) {
  const now = useNow();
  const last = board.undoable;
  if (!last || now - Date.parse(last.recorded_at) > UNDO_OFFERED_MS) return null;
  return (
    <Row
      key={last.seq}
      actions={
        <Button variant="quiet" icon="undo" onClick={() => undo(board.id, last.seq, board.seq)}>
          Undo
        </Button>
      }
    >
      <small>Your last entry: {last.text}</small>
    </Row>
  );
}
