import type { Patient } from "../api/types";
import { patientsOf, summary } from "../ems/patients";
import type { Board } from "../incident/board";
import { useNow } from "../live/clock";
import { byTime } from "../ui/format";
import { Button, ColourTag, Drill, Empty, Panel } from "../ui/parts";

export function Inbound({ boards }: { boards: Board[] }) {
  const now = useNow();
  const all = boards.flatMap((board) => patientsOf(board.state).map((patient) => ({ board, patient })));
  const coming = all
    .filter(({ patient }) => patient.status === "en_route")
    .sort((a, b) => byTime(a.patient.eta, b.patient.eta));
  const here = all
    .filter(({ patient }) => patient.status === "received")
    .sort((a, b) => byTime(b.patient.received_at, a.patient.received_at));
  function eta({ eta }: Patient): string {
    const minutes = Math.ceil((Date.parse(eta ?? "") - now) / 60_000);
    return eta ? (minutes > 0 ? `${minutes} min` : "Due") : "ETA ?";
  }
  const who = (board: Board, patient: Patient) => (
    <div>
      <ColourTag colour={patient.category} /> <strong>{patient.tag}</strong>{" "}
      <Drill on={board.incident.drill} /> {patient.walk_in ? "walk-in" : patient.vehicle}
      <small>
        {[summary(patient), boards.length > 1 && board.incident.address].filter(Boolean).join(" · ")}
      </small>
    </div>
  );
  return (
    <div class="column">
      <Panel title={`Inbound: ${coming.length}`} look="scrolls inbound">
        {!coming.length && <Empty>Nobody is on the way.</Empty>}
        <ul class="rows">
          {coming.map(({ board, patient }) => (
            <li key={patient.id}>
              <strong class="eta">{eta(patient)}</strong>
              {who(board, patient)}
              <Button
                look="primary"
                aria-label={`${patient.tag} has arrived`}
                press={() => board.tap("patient.receive", { tag: patient.tag })}
              >
                Arrived
              </Button>
            </li>
          ))}
        </ul>
      </Panel>
      <Panel title={`Received: ${here.length}`} look="scrolls">
        <ul class="rows">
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
