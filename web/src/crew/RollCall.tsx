import { type Board, useAwaited } from "../incident/board";
import { openForm } from "../incident/forms";
import { Button } from "../ui/parts";
import { useAlarm } from "../ui/sound";

/** This crew's answer to an open PAR. */
export function RollCall({ board }: { board: Board }) {
  const unit = board.unitToAnswerFor;
  const unsent = useAwaited(board, unit?.id)("par.answer");
  const par = Object.values(board.state.par).find(
    ({ closed_at, outstanding }) => !closed_at && outstanding.includes(unit?.id ?? ""),
  );
  useAlarm(!!par && !unsent && !(unit && unit.id in par.miscounts), "notice");
  if (!unit || !par) return null;
  if (unsent) return <p class="roll-call">Your count has not reached command yet. Give it by radio too.</p>;
  const count = unit.headcount;
  return (
    <section class="roll-call" aria-label="PAR">
      <h2>PAR: count your crew</h2>
      {count !== null && (
        <Button look="big" press={() => board.tap("par.answer", { unit: unit.id, count })}>
          All {count} with me
        </Button>
      )}
      <Button press={() => openForm(board, "par.answer", { unit: unit.id })}>
        {count === null ? "Give our count" : "A different number"}
      </Button>
    </section>
  );
}
