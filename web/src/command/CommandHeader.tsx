import { CallButton, hasCallDetails } from "../call";
import type { Board } from "../incident/board";
import { offerForm } from "../incident/forms";
import { Countdown, Timer } from "../incident/Timer";
import { useNow } from "../live/clock";
import { showMenu } from "../ui/dialog";
import { Button, LinkButton } from "../ui/parts";
import { moreItems, transferItems } from "./commandMenus";
import { Standing } from "./Standing";

/** Heads the EMS board: who has EMS Command, where the incident stands, and that command's own menus. */
export function CommandHeader({ board }: { board: Board }) {
  const { incident, state } = board;
  const command = state.command.ems;
  const other = board.command("incident");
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
        <Standing board={board} which="ems" />
      </div>
      {hasCallDetails(board) && <CallButton board={board} />}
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
