import type { Board } from "../incident/board";
import { openForm } from "../incident/forms";
import { pendingPar } from "../incident/pars";
import { Icon } from "../ui/Icon";
import { Button, Drill, NotSent } from "../ui/parts";
import { useAlarm } from "../ui/sound";

/** This crew's answer to an open PAR. A takeover that holds it must make room before a form can be seen. */
export function ParPrompt({ board, makeRoom }: { board: Board; makeRoom?(): void }) {
  const unit = board.unitToAnswerFor?.id ?? "";
  const pending = pendingPar(board, unit);
  useAlarm(!!pending && !pending.unsent && pending.miscount === undefined, "notice");
  if (!pending) return null;
  const { par, roster, miscount, unsent } = pending;
  if (unsent)
    return (
      <p class="par-prompt">
        <span>
          <NotSent /> Your count has not reached command yet. Give it by radio too.
        </span>
      </p>
    );
  return (
    <section key={par} class="par-prompt" aria-label="PAR">
      <h2>
        <Icon name="crew" />
        <Drill on={board.incident.drill} /> PAR:{" "}
        {miscount === undefined || !roster ? "count your crew" : `you counted ${miscount} of ${roster}`}
      </h2>
      {roster !== null && (
        <Button size="big" onClick={board.offer("par.answer", { unit, count: roster, par })}>
          All {roster} with me
        </Button>
      )}
      <Button
        onClick={() => {
          makeRoom?.();
          openForm(board, "par.answer", { unit });
        }}
      >
        {roster === null ? "Give our count" : "A different number"}
      </Button>
    </section>
  );
}
