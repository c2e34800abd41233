import type { Patient } from "../api/types";
import { patientLabel, patientsOf, summary } from "../ems/patients";
import { undo } from "../incident/actions";
import type { Board } from "../incident/board";
import { useNow } from "../live/clock";
import { byTime } from "../ui/format";
import { Button, ColorTag, Drill, Empty, NotSent, Panel } from "../ui/parts";

type Row = { board: Board };

const drillsLast = (a: Row, b: Row) => Number(a.board.incident.drill) - Number(b.board.incident.drill);

/** Counts patients. A drill's patients are never added to the real ones. */
function tally(rows: Row[]): string {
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
  const who = (board: Board, patient: Patient) => (
    <div>
      <ColorTag color={patient.category} /> <strong>{patientLabel(patient)}</strong>{" "}
      <Drill on={board.incident.drill} /> {patient.walk_in ? "walk-in" : patient.vehicle}{" "}
      <NotSent on={board.isNotSent(patient)} />
      <small>
        {[summary(patient), boards.length > 1 && board.incident.address].filter(Boolean).join(" · ")}
      </small>
    </div>
  );
  return (
    <div class="column">
      <Panel title={`Inbound: ${tally(coming)}`} scrolls class="inbound">
        {!coming.length && <Empty>No patient is en route.</Empty>}
        <ul class="rows">
          {coming.map(({ board, patient }) => (
            <li key={patient.id}>
              <strong class="eta">{eta(patient)}</strong>
              {who(board, patient)}
              <Button
                variant="primary"
                aria-label={`${patient.tag} has arrived`}
                onClick={() => board.tap("patient.receive", { tag: patient.tag })}
              >
                Arrived
              </Button>
            </li>
          ))}
        </ul>
      </Panel>
      <Panel title={`Received: ${tally(here)}`} scrolls>
        <ul class="rows">
          {boards.map((board) => (
            <LastEntry key={board.id} board={board} />
          ))}
          {here.map(({ board, patient }) => (
            <li key={patient.id}>
              <time>{board.time(patient.received_at ?? "")}</time>
              {who(board, patient)}
            </li>
          ))}
        </ul>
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
    <li key={last.seq}>
      <div>
        <small>Your last entry: {last.text}</small>
      </div>
      <Button variant="quiet" onClick={() => undo(board.id, last.seq, board.seq)}>
        Undo
      </Button>
    </li>
  );
}
