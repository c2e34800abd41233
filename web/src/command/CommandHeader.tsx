import type { Board } from "../incident/board";
import { offerForm } from "../incident/forms";
import { Countdown, Timer } from "../incident/Timer";
import { useNow } from "../live/clock";
import { showMenu } from "../ui/dialog";
import { humanize } from "../ui/format";
import { Button, LinkButton, Tag } from "../ui/parts";
import { moreItems, transferItems } from "./commandMenus";

/** Heads the EMS board: who has EMS Command, where the incident stands, and that command's own menus. */
export function CommandHeader({ board }: { board: Board }) {
  const { incident, state } = board;
  const command = state.command.ems;
  const other = board.command("incident");
  const seats = Object.values(state.seat);
  const clocks = state.clocks.clocks;
  return (
    <section class="command-header" aria-label="Command">
      <div class="who">
        <h2>{command?.name ?? "No EMS Command"}</h2>
        <p>
          {command && (
            <strong>
              {command.status === "active"
                ? `${command.holder_name}, since ${board.time(command.since)}`
                : "Terminated"}
            </strong>
          )}
          {other && <span>Incident command: {other.holder_name}</span>}
        </p>
        <p class="tags">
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
        <Tools board={board} />
      ) : (
        <LinkButton to={`/incidents/${board.id}/review`} variant="primary" icon="report">
          Reports and review
        </LinkButton>
      )}
    </section>
  );
}

const TimeOfDay = ({ board }: { board: Board }) => <time>{board.time(board.clock(useNow()))}</time>;

function Tools({ board }: { board: Board }) {
  const command = board.command("ems");
  return (
    <div class="tools">
      {command ? (
        <Button icon="relieve" onClick={() => showMenu(command.name, transferItems(board, "ems"))}>
          Transfer
        </Button>
      ) : (
        <Button variant="primary" onClick={offerForm(board, "command.establish", { function: "ems" })}>
          Establish
        </Button>
      )}
      <Button icon="more" onClick={() => showMenu("More", moreItems(board, "ems"))}>
        More
      </Button>
    </div>
  );
}
