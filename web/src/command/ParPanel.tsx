import type { Board } from "../incident/board";
import { offerForm } from "../incident/forms";
import { missedPar, openPars, type Par, pendingPar } from "../incident/pars";
import { Countdown } from "../incident/Timer";
import { Button, NotSent, Panel } from "../ui/parts";

/** An older PAR is left out only where a newer one of the same kind asks everyone that it waits for. */
export function ParPanels({ board }: { board: Board }) {
  const pars = openPars(board);
  const covers = (newer: Par, older: Par) =>
    newer.coverage === older.coverage && older.outstanding.every((unit) => newer.outstanding.includes(unit));
  const shown = pars.filter((par, index) => !pars.slice(index + 1).some((newer) => covers(newer, par)));
  return (
    <>
      {shown.map((par) => (
        <ParPanel key={par.id} board={board} par={par} />
      ))}
    </>
  );
}

function ParPanel({ board, par }: { board: Board; par: Par }) {
  const total = par.answered.length + par.outstanding.length;
  const labels = (units: string[] = []) => units.map((unit) => board.label(unit)).join(", ");
  return (
    <Panel
      title={`PAR${par.scope && ` of ${par.scope}`}: ${par.answered.length} of ${total}`}
      class={`par-panel ${par.status}`}
      tools={
        <>
          <Button variant="quiet" onClick={offerForm(board, "par.close", { id: par.id })}>
            Close incomplete
          </Button>
          <strong>{par.status === "overdue" ? "OVERDUE" : <Countdown to={par.due_at} />}</strong>
        </>
      }
    >
      <ul class="rows">
        {par.outstanding.map((unit) => (
          <Outstanding key={unit} board={board} unit={unit} />
        ))}
      </ul>
      {labels(par.no_roster) && <p>Counted with no roster to check against: {labels(par.no_roster)}.</p>}
    </Panel>
  );
}

function Outstanding({ board, unit }: { board: Board; unit: string }) {
  const pending = pendingPar(board, unit);
  if (!pending) return null;
  const { par, roster, miscount, unsent } = pending;
  const label = board.label(unit);
  const crew = board.state.unit[unit];
  const lastTime = crew && missedPar(board, crew)?.miscounts[unit];
  const statusText = [
    miscount === undefined ? (crew?.task ?? "No task") : `Counted ${miscount}`,
    roster === null ? ", no roster" : miscount !== undefined && ` of ${roster}`,
  ];
  return (
    <li>
      <div>
        <strong>{label}</strong>
        {board.inMayday(unit) && <small class="short">MAYDAY</small>}
        <small class={miscount === undefined ? "" : "short"}>{statusText}</small>
        {miscount === undefined && lastTime !== undefined && (
          <small class="short">Counted {lastTime} in the last PAR</small>
        )}
        {unsent && (
          <small>
            <NotSent /> Counted {String(unsent.fields.count)}
          </small>
        )}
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
