import type { Unit } from "../api/types";
import { CallPanel, NoteWatch } from "../call";
import { Callouts } from "../callouts";
import { PageButton } from "../callouts/PageButton";
import { Requests } from "../command/Requests";
import { AlarmButton } from "../command/TrayDialogs";
import { nextSteps, releaseStep } from "../command/unitMenu";
import { type Board, WORKING } from "../incident/board";
import { Prompts } from "../incident/Due";
import { offerForm, openForm } from "../incident/forms";
import { estimateTitle } from "../incident/forms/medical";
import { Log } from "../incident/Log";
import { usePrompts } from "../incident/prompts";
import { Timer } from "../incident/Timer";
import { showMenu } from "../ui/dialog";
import { dotted, humanize, numberOf } from "../ui/format";
import { INCIDENT_ICONS, INCIDENT_TYPES, unitStatus } from "../ui/labels";
import {
  Button,
  ButtonRow,
  Empty,
  LinkButton,
  NotSent,
  Panel,
  Row,
  Rows,
  UnitChip,
  UnitChips,
} from "../ui/parts";
import { EventSummary } from "./EventSummary";

export function IncidentDetail({ board }: { board: Board }) {
  const { incident } = board;
  const alarms = usePrompts(board, ({ urgency }) => urgency === "alarm");
  const items = Object.values(board.state.dispatch_item).filter(
    ({ status, request }) => status === "open" || (request && status === "acknowledged"),
  );
  const firstOpen = items.find(({ status }) => status === "open");
  const more = () =>
    showMenu(dotted(incident.address, numberOf(incident)), [
      ["Incident details", offerForm(board, "incident.describe")],
      ["Add a unit by call sign", offerForm(board, "unit.add", { on_scene: false })],
      ["Request mutual aid", offerForm(board, "aid.request")],
      ["Page an agency", offerForm(board, "callout.page")],
      ["Guest pass", offerForm(board, "pass.issue")],
      [estimateTitle(board), offerForm(board, "casualties.estimate")],
      ["Open another scene", offerForm(board, "scene.open")],
      ["Link to another scene", offerForm(board, "scene.link")],
      ["Merge into another incident", offerForm(board, "incident.merge")],
      ["Close the incident", offerForm(board, "incident.close")],
    ]);
  return (
    <>
      <Panel
        title={`${INCIDENT_TYPES[incident.type]}, ${incident.address}`}
        icon={INCIDENT_ICONS[incident.type]}
        subtitle={dotted(
          numberOf(incident),
          `opened ${board.time(incident.opened_at)}`,
          board.open ? ((board.command("incident") ?? board.command("ems"))?.name ?? "No command") : "closed",
        )}
        class="detail"
        tools={<Timer board={board} since={incident.opened_at} />}
      >
        <EventSummary board={board} />
        {!board.units.length && <Empty>No unit has been dispatched.</Empty>}
        <UnitChips>
          {board.units.map((unit) => (
            <UnitChip
              key={unit.id}
              unit={unit}
              state={chipState(board, unit)}
              detail={board.inMayday(unit.id) ? "MAYDAY" : humanize(releaseStep(unit) ?? unitStatus(unit))}
              timer={unit.status === "dispatched" && <Timer board={board} since={unit.dispatched_at} />}
              onClick={() => showMenu(unit.label, nextSteps(board, unit))}
            >
              <NotSent on={board.isNotSent(unit)} />
            </UnitChip>
          ))}
        </UnitChips>
        <Callouts board={board} />
        <ButtonRow>
          <AlarmButton board={board} />
          {(board.state.callout[incident.agency]?.stage ?? "over") === "over" && (
            <PageButton board={board} agency={incident.agency} />
          )}
          <LinkButton to={`/incidents/${board.id}/command`} icon="board">
            Board
          </LinkButton>
          {board.open && (
            <Button icon="more" onClick={more}>
              More
            </Button>
          )}
        </ButtonRow>
      </Panel>
      <Panel title="Needs attention" count={alarms.length + items.length} scrolls class="attention">
        {!alarms.length && !items.length && <Empty icon="allClear">Nothing is waiting for dispatch.</Empty>}
        <Prompts board={board} prompts={alarms} />
        <Rows>
          {items.map(({ id, at, text, status }) => (
            <Row
              key={id}
              urgency={status === "open" ? "due" : "suggested"}
              actions={
                status === "open" ? (
                  <Button
                    data-key={id === firstOpen?.id ? "a" : undefined}
                    onClick={() => board.tap("dispatch.acknowledge", { id })}
                  >
                    Acknowledge
                  </Button>
                ) : (
                  <Button variant="primary" onClick={() => openForm(board, "dispatch.complete", { id })}>
                    Answer
                  </Button>
                )
              }
            >
              <time class="faint">{board.time(at)}</time> {text}
            </Row>
          ))}
        </Rows>
      </Panel>
      <CallPanel board={board} scrolls />
      <NoteWatch key={board.id} board={board} />
      <Requests board={board} withDispatch={false} />
      <Log board={board} />
    </>
  );
}

function chipState(board: Board, { id, status, responding_at }: Unit) {
  if (board.inMayday(id)) return "mayday";
  if (status === "dispatched" && !responding_at) return "waiting";
  return WORKING.includes(status) ? "normal" : "busy";
}
