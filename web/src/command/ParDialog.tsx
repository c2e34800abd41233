// A PAR is answered on the tiles. This is its list, for the crews that are short or out of sight.

import { assignmentOf, type Board } from "../incident/board";
import { offerForm } from "../incident/forms";
import { missedPar, openPars, pendingPar } from "../incident/pars";
import { Countdown } from "../incident/Timer";
import { msUntil, useNow } from "../live/clock";
import { compareLabels } from "../ui/format";
import { Button, ButtonGrid, Empty, Rows } from "../ui/parts";
import { showLive } from "./LiveDialog";

export const showPar = (board: Board) => showLive(board, "PAR", ParList);

/** Everyone that any open PAR waits for, and everyone that has answered the newest. */
export function parProgress(board: Board) {
  const pars = openPars(board);
  const owed = [...new Set(pars.flatMap(({ outstanding }) => outstanding))];
  const answered = new Set(pars.flatMap((par) => par.answered).filter((unit) => !owed.includes(unit))).size;
  const overdue = pars.some(({ status, due_at }) => status === "overdue" || msUntil(due_at) <= 0);
  return { newest: pars.at(-1), owed, overdue, text: `${answered} of ${answered + owed.length}` };
}

export function ParOwed({ board }: { board: Board }) {
  useNow();
  const { newest, owed, overdue } = parProgress(board);
  if (!newest) return null;
  return (
    <div class="board-owed">
      <h3>
        PAR still owed{newest.scope && ` by ${newest.scope}`}
        {overdue ? <strong>Overdue</strong> : <Countdown to={newest.due_at} />}
      </h3>
      <p>
        {owed
          .map((unit) => board.label(unit))
          .sort(compareLabels)
          .map((label, index) => (
            <span key={label}>
              {label}
              {index < owed.length - 1 && ", "}
            </span>
          ))}
      </p>
    </div>
  );
}

function ParList({ board }: { board: Board }) {
  const { newest, owed, text } = parProgress(board);
  if (!newest) return <Empty>No PAR is open.</Empty>;
  const noRoster = new Set(openPars(board).flatMap(({ no_roster = [] }) => no_roster));
  const unchecked = [...noRoster].map((unit) => board.label(unit)).join(", ");
  return (
    <>
      <p class="intro">
        {text} crews have answered. It was called at {board.time(newest.started_at)}: {newest.reason}.
        {unchecked && ` Counted with no roster to check against: ${unchecked}.`}
      </p>
      <Rows>
        {owed.map((unit) => (
          <Owed key={unit} board={board} unit={unit} />
        ))}
      </Rows>
      <ButtonGrid>
        <Button onClick={offerForm(board, "par.start")}>Call another PAR</Button>
        {openPars(board).map((par, _, all) => (
          <Button
            key={par.id}
            onClick={board.isNotSent(par) ? undefined : offerForm(board, "par.close", { id: par.id })}
          >
            {all.length > 1 ? `Close the ${board.time(par.started_at)} PAR incomplete` : "Close incomplete"}
          </Button>
        ))}
      </ButtonGrid>
    </>
  );
}

function Owed({ board, unit }: { board: Board; unit: string }) {
  const pending = pendingPar(board, unit);
  if (!pending) return null;
  const { par, roster, miscount, missingFrom } = pending;
  const label = board.label(unit);
  const crew = board.state.unit[unit];
  const lastTime = crew && missedPar(board, crew)?.miscounts[unit];
  const notes = [
    board.inMayday(unit) && "MAYDAY",
    miscount !== undefined && `Counted ${miscount}${roster ? ` of ${roster}` : ""}`,
    miscount === undefined && lastTime !== undefined && `Counted ${lastTime} in the last PAR`,
    roster === null && "No roster",
    missingFrom || assignmentOf(crew) || "No task",
  ];
  return (
    <li>
      <div>
        <strong>{label}</strong>
        <small>{notes.filter(Boolean).join(" · ")}</small>
      </div>
      {roster !== null && (
        <Button
          aria-label={`${label} has all ${roster}`}
          onClick={board.offer("par.answer", { unit, count: roster, par })}
        >
          All {roster}
        </Button>
      )}
      <Button aria-label={`${label}: give a count`} onClick={offerForm(board, "par.answer", { unit })}>
        Count
      </Button>
    </li>
  );
}
