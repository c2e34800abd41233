import type { Board } from "../incident/board";
import { openForm } from "../incident/forms";
import { Countdown } from "../incident/Timer";
import { Button, Panel } from "../ui/parts";

export function ParPanel({ board }: { board: Board }) {
  const par = Object.values(board.state.par).findLast(({ closed_at }) => !closed_at);
  if (!par) return null;
  const total = par.answered.length + par.outstanding.length;
  return (
    <Panel
      title={`PAR${par.scope && ` of ${par.scope}`}: ${par.answered.length} of ${total}`}
      look={`par-panel ${par.status}`}
      tools={<strong>{par.status === "overdue" ? "OVERDUE" : <Countdown to={par.due_at} />}</strong>}
    >
      <ul class="rows">
        {par.outstanding.map((unit) => {
          const count = board.state.unit[unit]?.headcount ?? null;
          const other = () => openForm(board, "par.answer", { unit });
          return (
            <li key={unit}>
              <div>
                <strong>{board.label(unit)}</strong>
                <small>
                  {unit in par.miscounts
                    ? `Counted ${par.miscounts[unit]} of ${count}`
                    : (board.state.unit[unit]?.task ?? "No task")}
                </small>
              </div>
              {count !== null && (
                <Button
                  aria-label={`${board.label(unit)} has all ${count}`}
                  press={() => board.tap("par.answer", { unit, count })}
                >
                  All {count}
                </Button>
              )}
              <Button aria-label={`${board.label(unit)}: give a count`} press={other}>
                Count
              </Button>
            </li>
          );
        })}
      </ul>
      <Button look="quiet" press={() => openForm(board, "par.close", { id: par.id })}>
        Close incomplete
      </Button>
    </Panel>
  );
}
