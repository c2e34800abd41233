// The command board's part of the top bar. Each button has a fixed width, so that none moves another.

import type { Board } from "../incident/board";
import { offerForm } from "../incident/forms";
import { Countdown, Timer } from "../incident/Timer";
import { msUntil, useNow } from "../live/clock";
import { humanize } from "../ui/format";
import { Button, LinkButton } from "../ui/parts";
import { showBoardMenu } from "./commandMenus";
import { showEvacuation } from "./EvacuationDialog";
import { parProgress, showPar } from "./ParDialog";
import { thenDone } from "./selection";

export function BoardTools({ board }: { board: Board }) {
  const now = useNow();
  const strategy = board.state.clocks.clocks?.strategy;
  return (
    <div class="board-tools">
      <p class="board-clock">
        <Timer board={board} since={board.incident.opened_at} />
        <small>now {board.time(board.clock(now))}</small>
      </p>
      {board.open ? (
        <>
          <Button icon="fire" class="board-strategy" onClick={offerForm(board, "strategy.declare")}>
            {strategy ? humanize(strategy) : "Strategy"}
          </Button>
          <ParButton board={board} />
          <EvacuateButton board={board} />
          <Button icon="more" class="board-more" aria-label="More" onClick={() => showBoardMenu(board)} />
        </>
      ) : (
        <>
          <Button onClick={offerForm(board, "incident.reopen")}>Reopen</Button>
          <LinkButton to={`/incidents/${board.id}/review`} variant="primary" icon="report">
            Reports and review
          </LinkButton>
        </>
      )}
    </div>
  );
}

function ParButton({ board }: { board: Board }) {
  useNow();
  const { newest, text, overdue } = parProgress(board);
  const { next_par_at: due, par_paused: paused } = board.state.clocks.clocks ?? {};
  if (newest)
    return (
      <Button
        icon="crew"
        class="board-par"
        variant={overdue ? "danger" : "caution"}
        data-meaning="Open the PAR"
        onClick={() => showPar(board)}
      >
        PAR {text}
      </Button>
    );
  const late = !!due && msUntil(due) <= 0;
  return (
    <Button
      icon={paused ? "pause" : "crew"}
      class="board-par"
      variant={late || paused ? "caution" : "plain"}
      data-meaning="PAR"
      onClick={thenDone(board.offer("par.start", {}))}
    >
      <span>
        PAR{" "}
        {paused
          ? "paused"
          : late
            ? "is due"
            : due && (
                <>
                  in <Countdown to={due} />
                </>
              )}
      </span>
    </Button>
  );
}

function EvacuateButton({ board }: { board: Board }) {
  const order = board.evacuation;
  return (
    <Button
      icon="evacuate"
      class="board-evacuate"
      variant={order ? "danger" : "plain"}
      onClick={order ? () => showEvacuation(board) : offerForm(board, "evacuation.order")}
    >
      {order ? "Evacuating" : "Evacuate"}
    </Button>
  );
}
