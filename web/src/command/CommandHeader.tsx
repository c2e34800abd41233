import type { CommandFunction } from "../api/types";
import type { Board } from "../incident/board";
import { moreMenuItems, offerForm } from "../incident/forms";
import { Countdown, Timer } from "../incident/Timer";
import { useNow } from "../live/clock";
import { go } from "../shell/router";
import { type MenuItem, showMenu } from "../ui/dialog";
import { humanize } from "../ui/format";
import { INCIDENT_TYPES } from "../ui/labels";
import { Button, LinkButton, Tag } from "../ui/parts";

interface Props {
  board: Board;
  which: CommandFunction;
}

export function CommandHeader({ board, which }: Props) {
  const { incident, state } = board;
  const command = state.command[which];
  const other = board.command(which === "ems" ? "incident" : "ems");
  const vacant =
    which === "ems" ? "No EMS Command" : incident.passed_by ? "Command passed: unfilled" : "No command";
  const seats = Object.values(state.seat);
  const clocks = state.clocks.clocks;
  return (
    <section class="command-header" aria-label="Command">
      <div class="who">
        <h2>{command?.name ?? vacant}</h2>
        <p>
          {command && (
            <strong>
              {command.status === "active"
                ? `${command.holder_name}, since ${board.time(command.since)}`
                : "Terminated"}
            </strong>
          )}
          {other && (
            <span>
              {which === "ems" ? "Incident command" : "EMS Command"}: {other.holder_name}
            </span>
          )}
        </p>
        <p class="tags">
          <Tag>{INCIDENT_TYPES[incident.type]}</Tag>
          {!board.open && <Tag>Closed {board.time(incident.closed_at ?? "")}</Tag>}
          {command?.mode === "combative" && <Tag>Combative, as {command.designation}</Tag>}
          {clocks?.strategy && <Tag>{humanize(clocks.strategy)}</Tag>}
          {incident.stabilized_at && <Tag>{incident.under_control_at ? "Under control" : "Stabilized"}</Tag>}
          {seats.length > 0 && <Tag>Unified: {seats.map(({ agency_name }) => agency_name).join(", ")}</Tag>}
          {Object.values(state.channel).map(({ id, name, purpose, function: side }) => (
            <Tag key={id}>
              {side === "ems" ? `EMS ${purpose}` : humanize(purpose)}: {name}
            </Tag>
          ))}
          {command?.report_writer && <Tag>Report writer: {command.report_writer}</Tag>}
          {command?.takeover_reason && (
            <Tag variant="warning">Emergency takeover: {command.takeover_reason}</Tag>
          )}
        </p>
      </div>
      <div class="clock">
        <Timer board={board} since={incident.opened_at} />
        <small>
          <TimeOfDay board={board} />
          {clocks?.next_par_at && (
            <>
              {" "}
              · PAR in <Countdown to={clocks.next_par_at} />
            </>
          )}
        </small>
      </div>
      {board.open ? (
        <Tools board={board} which={which} />
      ) : (
        <LinkButton to={`/incidents/${board.id}/review`} variant="primary" icon="report">
          Reports and review
        </LinkButton>
      )}
    </section>
  );
}

const TimeOfDay = ({ board }: { board: Board }) => <time>{board.time(board.clock(useNow()))}</time>;

function Tools({ board, which }: Props) {
  const command = board.command(which);
  const own = { function: which };
  const overall = !!command && which === "incident";
  const holder = command?.holder;
  const { username } = board.me;
  const { stabilized_at, under_control_at } = board.incident;

  const transfer: MenuItem[] = [
    ["Brief and offer command", offerForm(board, "command.offer", own)],
    command?.offer && [
      `Withdraw the offer to ${command.offer.to.name}`,
      offerForm(board, "command.withdraw", { ...own, by: holder }),
    ],
    command?.requested_by && [
      `Decline the request from ${command.requested_by.name}`,
      offerForm(board, "command.decline", { ...own, by: holder }),
    ],
    holder !== username && ["Request command", offerForm(board, "command.request", own)],
    command?.requested_by?.username === username && [
      "Withdraw my request",
      board.offer("command.withdraw", own),
    ],
    overall && ["Add an agency to unified command", offerForm(board, "unified.seat")],
    holder !== username && ["Emergency takeover", offerForm(board, "command.takeover", own)],
  ];

  const more: (MenuItem | string)[] = [
    "Dispatch and help",
    ["Request a helicopter", offerForm(board, "helicopter.request")],
    command && ["Update dispatch", offerForm(board, "dispatch.update", own)],
    command && ["Request resources", offerForm(board, "dispatch.request", own)],
    command && ["Need more units?", offerForm(board, "resources.declare", own)],
    ...moreMenuItems(board, "dispatch"),
    "Crews",
    ["Org chart", () => go(`/incidents/${board.id}/chart`)],
    ...moreMenuItems(board, "crews"),
    "The incident",
    ...moreMenuItems(board, "incident"),
    overall && ["Strategy", offerForm(board, "strategy.declare")],
    command?.mode === "combative" && ["Go to formal command", offerForm(board, "command.mode", own)],
    overall && !stabilized_at && ["Mark stabilized", offerForm(board, "incident.stabilize")],
    overall && !under_control_at && ["Mark under control", offerForm(board, "incident.under_control")],
    overall && !!stabilized_at && ["Escalating again", offerForm(board, "incident.escalate")],
    [`Terminate ${which === "ems" ? "EMS Command" : "command"}`, offerForm(board, "command.terminate", own)],
    !command &&
      which === "incident" &&
      board.rules().may_pass_command && ["Report and pass command", offerForm(board, "command.pass")],
    ["Close the incident", offerForm(board, "incident.close")],
    board.state.drill.drill?.running && ["Stop the simulated crews", offerForm(board, "drill.stop")],
  ];

  const divisions = Object.keys(board.state.position).length > 0;
  return (
    <div class="tools">
      {command ? (
        <Button icon="relieve" onClick={() => showMenu(command.name, transfer)}>
          Transfer
        </Button>
      ) : (
        <Button variant="primary" onClick={offerForm(board, "command.establish", own)}>
          Establish
        </Button>
      )}
      {which === "incident" && (
        <Button onClick={divisions ? offerForm(board, "par.start") : board.offer("par.start", {})}>
          PAR
        </Button>
      )}
      {which === "incident" && (
        <Button variant="caution" onClick={offerForm(board, "evacuation.order")}>
          Evacuate
        </Button>
      )}
      <Button icon="more" onClick={() => showMenu("More", more)}>
        More
      </Button>
    </div>
  );
}
