import { useId, useState } from "preact/hooks";
import type { LogEvent } from "../api/types";
import { now } from "../live/clock";
import { closeDialog, Dialog } from "../ui/dialog";
import { text } from "../ui/fields";
import { Input, useSending } from "../ui/form";
import { dotted } from "../ui/format";
import { Problem } from "../ui/Problem";
import { Choice, SubmitButton } from "../ui/parts";
import type { Board } from "./board";
import { datedTime, dayOf, formerTime, trueTime } from "./LogTime";
import { nearestTime } from "./nearestTime";

const MINUTE_MS = 60_000;
const SHIFTS = [-10, -5, -2, -1, 1, 2, 5];
/** These change the record, and nothing on the scene happened at their time. */
const ABOUT_THE_RECORD = ["log.correct_time", "log.undo", "unit.swap", "incident.merge", "incident.reopen"];

/** Whether to offer it: to the entry's author, and to those who keep the record, who also may reopen it. */
export function mayCorrectTime(board: Board, { type, actor, recorded_by }: LogEvent): boolean {
  if (!actor || ABOUT_THE_RECORD.includes(type) || !board.may("log.correct_time")) return false;
  return [actor, recorded_by].includes(board.me.username) || board.may("incident.reopen");
}

export function CorrectTime({ board, event }: { board: Board; event: LogEvent }) {
  const shown = Date.parse(trueTime(board, event));
  const [typed, setTyped] = useState(board.time(shown));
  const [chosen, choose] = useState(shown);
  const [reason, setReason] = useState("");
  const { run, busy, error } = useSending(closeDialog);
  const id = useId();

  function type(time: string): void {
    setTyped(time);
    if (!time) return;
    const moment = nearestTime(time, shown, board.incident.timezone);
    // The entry's own seconds must not push the present minute into the future.
    choose(board.time(now()) === time ? Math.min(moment, now()) : moment);
  }

  function shift(minutes: number): void {
    choose(shown + minutes * MINUTE_MS);
    setTyped(board.time(shown + minutes * MINUTE_MS));
  }

  function onSubmit(submitted: Event): void {
    submitted.preventDefault();
    if (chosen === shown) closeDialog();
    else
      run(() =>
        board.act("log.correct_time", { seq: event.seq, time: new Date(chosen).toISOString(), reason }),
      );
  }

  return (
    <Dialog title={`${board.incident.drill ? "DRILL: " : ""}Correct the time`}>
      <form onSubmit={onSubmit}>
        <div class="intro">
          <strong>{event.text}</strong>
          <small>{dotted(datedTime(board, shown), formerTime(board, event), event.actor_name)}</small>
        </div>
        <div class="fields">
          <fieldset class="choices">
            <legend>Move it by</legend>
            {SHIFTS.filter((minutes) => minutes < 0 || shown + minutes * MINUTE_MS <= now()).map(
              (minutes) => (
                <Choice
                  key={minutes}
                  type="radio"
                  group={id}
                  label={`${minutes < 0 ? "−" : "+"}${Math.abs(minutes)} min`}
                  checked={chosen === shown + minutes * MINUTE_MS}
                  onChange={() => shift(minutes)}
                />
              ),
            )}
          </fieldset>
          <div class="field">
            <label for={`${id}-time`}>It happened at</label>
            <input
              id={`${id}-time`}
              type="time"
              required
              value={typed}
              onInput={({ currentTarget }) => type(currentTarget.value)}
            />
            <small>
              {dayOf(board, chosen)} at {board.time(chosen)}. The log keeps both times, and the clocks follow.
            </small>
          </div>
          <Input
            field={text("reason", "Reason, if any")}
            value={reason}
            set={(value) => setReason(`${value}`)}
          />
        </div>
        <footer>
          {error && <Problem error={error} />}
          <SubmitButton variant="primary" aria-busy={busy}>
            Correct the time
          </SubmitButton>
        </footer>
      </form>
    </Dialog>
  );
}
