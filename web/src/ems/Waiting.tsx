import type { Patient } from "../api/types";
import { useSize } from "../command/useSize";
import type { Board } from "../incident/board";
import { patientPlaces } from "../incident/choices";
import { RealTimer } from "../incident/Timer";
import { awaitsLabel } from "../incident/unsent/patients";
import { useStore } from "../live/store";
import { humanize } from "../ui/format";
import { Button, Empty, Panel, Rows, Tag } from "../ui/parts";
import { showLoad } from "./Load";
import { fit, fitNarrow, type Lane, lanesOf } from "./lanes";
import { PatientLine, PatientTile } from "./PatientButton";
import { summary, waiting } from "./patients";
import { isWide } from "./screen";
import type { Sending } from "./sending";

interface Props {
  board: Board;
  sending: Sending | null;
}

const lanesByColor = (queue: Patient[]): Lane[] =>
  [...new Set(queue.map(({ category }) => category))].map((color) => ({
    name: humanize(color ?? "not triaged"),
    patients: queue.filter(({ category }) => category === color),
  }));

/** Every patient on scene, by place and then by color. */
export function Waiting({ board, sending }: Props) {
  const [room, size] = useSize();
  const queue = waiting(board.state);
  const places = patientPlaces(board).map(({ name }) => name);
  const byPlace = lanesOf(queue, places);
  const counts = byPlace.map(({ patients }) => patients.length);
  const { mode, columns } = useStore(isWide) ? fit(counts, size) : fitNarrow(queue.length, size.width);
  // If some must be out of sight, they must not be the reds of the last collection point.
  const overflows = mode === "overflow";
  const placed = places.length > 0 || byPlace.some(({ name }) => name);
  return (
    <Panel
      title="Waiting"
      count={queue.length}
      scrolls
      class="waiting-panel"
      tools={overflows && <Tag variant="warning">Not all fit. Most urgent first: scroll for the rest</Tag>}
    >
      <div ref={room} class={`lanes lanes-${mode}`} style={{ "--columns": columns }}>
        {!queue.length && <Empty icon="triage">No patient is waiting.</Empty>}
        {(overflows ? lanesByColor(queue) : byPlace).map(({ name, patients }) => (
          <section key={name} class="lane" aria-label={name || "No place given"}>
            <h3>
              <span>{name || (placed ? "No place given" : "On scene")}</span>{" "}
              <small>({patients.length})</small>
            </h3>
            {mode === "rows" ? (
              <Lines board={board} sending={sending} patients={patients} next={queue[0]} />
            ) : (
              patients.map((patient) => (
                <PatientTile
                  key={patient.id}
                  board={board}
                  sending={sending}
                  patient={patient}
                  width={size.width / columns}
                  caption={overflows ? patient.area : undefined}
                />
              ))
            )}
          </section>
        ))}
      </div>
    </Panel>
  );
}

function Lines({ board, sending, patients, next }: Props & { patients: Patient[]; next?: Patient }) {
  return (
    <Rows>
      {patients.map((patient) => (
        <li key={patient.id}>
          <PatientLine board={board} sending={sending} patient={patient} detail={summary(patient)}>
            <RealTimer since={patient.found_at} />
          </PatientLine>
          {!awaitsLabel(patient) && !sending && (
            <Button
              variant={patient === next ? "primary" : "plain"}
              aria-label={`Send ${patient.tag}`}
              onClick={() => showLoad(board, [patient.tag])}
            >
              Send
            </Button>
          )}
        </li>
      ))}
    </Rows>
  );
}
