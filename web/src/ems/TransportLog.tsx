import type { Patient } from "../api/types";
import type { Board } from "../incident/board";
import { byTime } from "../ui/format";
import { Empty, Panel, Rows } from "../ui/parts";
import { PatientLine } from "./PatientButton";
import { patientsOf } from "./patients";
import { whereabouts } from "./whereabouts";

const leftAt = ({ departed_at, received_at, found_at }: Patient) => departed_at ?? received_at ?? found_at;

export function TransportLog({ board }: { board: Board }) {
  const departed = patientsOf(board.state)
    .filter(({ status }) => status !== "on_scene")
    .sort((a, b) => byTime(leftAt(b), leftAt(a)));
  return (
    <Panel
      title="Transport log"
      scrolls
      class="transport-log"
      tools={departed.length > 0 && <small>{departed.length}</small>}
    >
      {!departed.length && <Empty>No patient has been transported.</Empty>}
      <Rows>
        {departed.map((patient) => (
          <li key={patient.id}>
            <PatientLine board={board} patient={patient} detail={whereabouts(board, patient)} />
          </li>
        ))}
      </Rows>
    </Panel>
  );
}
