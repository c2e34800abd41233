import { Requests } from "../command/Requests";
import { nextSteps, releaseStep } from "../command/unitMenu";
import type { Board } from "../incident/board";
import { Prompts, usePrompts } from "../incident/Due";
import { offerForm, openForm } from "../incident/forms";
import { estimateTitle } from "../incident/forms/medical";
import { Log } from "../incident/Log";
import { Timer } from "../incident/Timer";
import { Link } from "../shell/router";
import { showMenu } from "../ui/dialog";
import { INCIDENT_TYPES, UNIT_STATUSES } from "../ui/labels";
import { Button, Empty, NotSent, Panel } from "../ui/parts";

export function IncidentDetail({ board }: { board: Board }) {
  const { incident } = board;
  const alarms = usePrompts(board, ({ urgency }) => urgency === "alarm");
  const items = Object.values(board.state.dispatch_item).filter(
    ({ status, request }) => status === "open" || (request && status === "acknowledged"),
  );
  const firstOpen = items.find(({ status }) => status === "open");
  const more = () =>
    showMenu(incident.address, [
      ["Incident details", offerForm(board, "incident.describe")],
      ["Add a unit by call sign", offerForm(board, "unit.add", { on_scene: false })],
      ["Request mutual aid", offerForm(board, "aid.request")],
      ["Guest pass", offerForm(board, "pass.issue")],
      [estimateTitle(board), offerForm(board, "casualties.estimate")],
      ["Close the incident", offerForm(board, "incident.close")],
    ]);
  return (
    <>
      <Panel
        title={`${INCIDENT_TYPES[incident.type]}, ${incident.address}`}
        class="detail"
        tools={
          <>
            {board.open && <Button onClick={more}>More</Button>}
            <Link to={`/incidents/${board.id}/command`} class="button">
              Board
            </Link>
          </>
        }
      >
        {!board.units.length && <Empty>No unit has been dispatched.</Empty>}
        <div class="chips">
          {board.units.map((unit) => (
            <Button
              key={unit.id}
              class={`chip ${unit.function}`}
              onClick={() => showMenu(unit.label, nextSteps(board, unit))}
            >
              <strong>{unit.label}</strong>
              {unit.status === "dispatched" && <Timer board={board} since={unit.dispatched_at} />}
              <small>
                {releaseStep(unit) ??
                  (unit.status === "dispatched" && unit.responding_at
                    ? "Responding"
                    : UNIT_STATUSES[unit.status])}
              </small>
              <NotSent on={board.isNotSent(unit)} />
            </Button>
          ))}
        </div>
      </Panel>
      <Panel title="Needs attention" scrolls>
        {!alarms.length && !items.length && <Empty>Nothing is waiting for dispatch.</Empty>}
        <Prompts board={board} prompts={alarms} />
        <ul class="rows">
          {items.map(({ id, at, text, status }) => (
            <li key={id}>
              <div>
                <strong>{board.time(at)}</strong> {text}
              </div>
              {status === "open" ? (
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
              )}
            </li>
          ))}
        </ul>
      </Panel>
      <Requests board={board} withDispatch={false} />
      <Log board={board} />
    </>
  );
}
