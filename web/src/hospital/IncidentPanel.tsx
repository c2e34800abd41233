import { download } from "../api/http";
import type { FieldsOf, Patient } from "../api/types";
import { Beds, diverting } from "../ems/Hospitals";
import { isOffloading, patientsOf } from "../ems/patients";
import type { Board } from "../incident/board";
import { openForm } from "../incident/forms";
import { COLOR_COUNTS } from "../incident/forms/medical";
import { useNow } from "../live/clock";
import { EventCount } from "../scenes/EventCount";
import { RaisedAlerts } from "../scenes/RaisedAlerts";
import { callOff, ownAlert, updateAlert } from "../scenes/raiseMci";
import type { EventTotal } from "../scenes/totals";
import { type MenuItem, showMenu } from "../ui/dialog";
import { showForm } from "../ui/form";
import { dotted, numberOf, timeAgo } from "../ui/format";
import { Icon } from "../ui/Icon";
import { INCIDENT_ICONS, INCIDENT_TYPES } from "../ui/labels";
import { Button, ButtonRow, Panel, Row, Rows, Tag } from "../ui/parts";
import { showError } from "../ui/toasts";
import { walkIn } from "./walkIn";

const MESSAGES_SHOWN = 2;

/** An ordinary run is only a row on the wall. Anything more has a panel, as does every drill. */
export const needsPanel = ({ incident, state }: Board) =>
  !incident.merged_into &&
  (incident.drill ||
    !!state.estimate.estimate ||
    !!state.event.event ||
    Object.keys(state.raised_alert).length > 0 ||
    Object.keys(state.message).length > 0 ||
    incident.type === "shooting" ||
    incident.type === "mass_casualty" ||
    patientsOf(state).some(({ alert }) => !alert));

/** One incident, or all the scenes of one event, so that no two panels have to be added up. */
export function IncidentPanel({ event }: { event: EventTotal }) {
  const now = useNow();
  const { boards, name } = event;
  const [board] = boards;
  const raised = boards.find(ownAlert);
  const { incident, state } = board;
  const { estimate } = state.estimate;
  const counted = (wanted: (patient: Patient) => boolean) =>
    boards.flatMap((scene) => patientsOf(scene.state)).filter(wanted).length;
  const atDoor = counted(isOffloading);
  return (
    <Panel
      title={`${incident.drill ? "DRILL: " : ""}${name ?? `${INCIDENT_TYPES[incident.type]}, ${incident.address}`}`}
      icon={INCIDENT_ICONS[incident.type]}
      subtitle={name ? undefined : dotted(numberOf(incident), `opened ${board.time(incident.opened_at)}`)}
      class={incident.drill ? "incident-panel drill" : "incident-panel"}
      tools={
        !board.open &&
        event.scenes.every(({ closed }) => closed) && <Tag>{name ? "All scenes closed" : "Scene closed"}</Tag>
      }
    >
      {name && <EventCount event={event} />}
      {!name && estimate && (
        <p class="estimate">
          {estimate.from_hospitals ? "Arriving on their own:" : "At the scene:"}{" "}
          <strong>
            {estimate.red} red, {estimate.yellow} yellow, {estimate.green} green
          </strong>
          <small>
            Estimate from {estimate.by}, {timeAgo(now - Date.parse(estimate.at))}
          </small>
        </p>
      )}
      {boards.map((scene) => (
        <RaisedAlerts key={scene.id} board={scene} countIsShown />
      ))}
      <p>
        To you: {counted(({ status }) => status === "en_route") - atDoor} en route,{" "}
        {atDoor > 0 && `${atDoor} waiting to offload, `}
        {counted(({ status, walk_in }) => status === "received" && !walk_in)} received,{" "}
        {counted(({ walk_in }) => walk_in)} walked in
      </p>
      {incident.drill && <DrillStatus board={board} />}
      <ButtonRow>
        <Button icon="walk" onClick={() => walkIn(board, name ?? incident.address)}>
          Walk-in
        </Button>
        <Button icon="bed" onClick={() => countBeds(board)}>
          Bed count
        </Button>
        <Button
          icon="more"
          aria-label={`More for ${name ?? incident.address}`}
          onClick={() => (boards.length > 1 ? chooseScene(boards, now) : showMore(board, now))}
        />
      </ButtonRow>
      {raised && (
        <ButtonRow>
          <Button onClick={() => updateAlert(raised)}>Update count</Button>
          <Button onClick={() => callOff(raised)}>Call it off</Button>
        </ButtonRow>
      )}
      {boards.map((scene) => (
        <Messages key={scene.id} board={scene} most={MESSAGES_SHOWN} />
      ))}
    </Panel>
  );
}

const ownEntity = (board: Board) => board.state.hospital[board.me.hospital ?? ""];

/** A drill has beds and diversions of its own, which never touch the real ones (S8). */
function DrillStatus({ board }: { board: Board }) {
  const hospital = ownEntity(board);
  const now = useNow();
  if (!hospital) return null;
  const diversion = diverting(hospital, now);
  return (
    <>
      <h3>Beds available, in this drill</h3>
      <Beds hospital={hospital} />
      <p class="tags">
        {diversion && <Tag variant="alarm">On diversion until {board.time(diversion.until)}</Tag>}
        {hospital.disaster_plan && <Tag variant="warning">Disaster plan active</Tag>}
      </p>
    </>
  );
}

function countBeds(board: Board): void {
  showForm<FieldsOf<"hospital.capacity">>({
    title: board.incident.drill ? "DRILL: Bed count" : "Bed count",
    intro: "How many can you take now, including those en route?",
    fields: COLOR_COUNTS,
    submit: "Send bed count",
    send: (values) => board.act("hospital.capacity", values),
  });
}

/** Each scene has its own EMS Command, and its own list of patients. */
function chooseScene(boards: Board[], now: number): void {
  showMenu(
    "Which scene?",
    boards.map((board): MenuItem => [board.name, () => showMore(board, now)]),
  );
}

function showMore(board: Board, now: number): void {
  const inDrill = board.incident.drill ? ownEntity(board) : undefined;
  const patientList = () => download(`incidents/${board.id}/reports/patients.pdf`, "patients.pdf");
  showMenu(
    `${board.incident.drill ? "DRILL: " : ""}${board.incident.address}`,
    [
      ["Message EMS", () => openForm(board, "hospital.message")],
      ["Patient list", () => patientList().catch(showError)],
      inDrill &&
        (diverting(inDrill, now)
          ? ["End diversion", board.offer("hospital.divert", { minutes: 0 })]
          : ["Diversion", () => openForm(board, "hospital.divert")]),
      inDrill && [
        inDrill.disaster_plan ? "End the disaster plan" : "Activate the disaster plan",
        board.offer("hospital.disaster_plan", { active: !inDrill.disaster_plan }),
      ],
    ],
    <Messages board={board} most={Number.POSITIVE_INFINITY} />,
  );
}

function Messages({ board, most }: { board: Board; most: number }) {
  return (
    <Rows>
      {Object.values(board.state.message)
        .slice(-most)
        .reverse()
        .map(({ id, at, by, text, from_hospital, read }) => (
          <Row
            key={id}
            lead={<Icon name="message" />}
            detail={dotted(`${board.time(at)}, ${by}`, from_hospital && (read ? "read" : "not read yet"))}
          >
            {text}
          </Row>
        ))}
    </Rows>
  );
}
