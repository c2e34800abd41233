import { useBoards } from "../incident/board";
import { describeEntry } from "../incident/describeEntry";
import { overview } from "../live/overview";
import { confirming, discard, type Entry, finishAlert, isAlert, replace, retry } from "../live/queue";
import { useStore } from "../live/store";
import { ALERT_KINDS } from "../patient/words";
import { Button, ButtonGrid, Panel } from "../ui/parts";
import { discardAlert } from "./changes";
import type { Run } from "./run";
import { alertedBy } from "./unit";

/** An entry about this patient that waits for its author's word. */
export function Refused({ run, entry }: { run: Run; entry: Entry }) {
  const { question, fields, refused, overdue } = entry;
  return (
    <Panel title="Needs your answer" class="alert-refused">
      <p>
        <strong>{describeEntry(entry)}.</strong> {refused}
      </p>
      <ButtonGrid>
        {isAlert(entry) && question?.code === "already_alerted" && <SamePatient alert={entry} />}
        {question ? (
          <Button
            variant="caution"
            onClick={() => replace(entry, entry.action, confirming(fields, question.code))}
          >
            {question.confirm}
          </Button>
        ) : (
          <Button variant="caution" onClick={() => retry(entry)}>
            {overdue === "held" ? "Send it anyway" : "Try again"}
          </Button>
        )}
        <Button onClick={() => (isAlert(entry) ? discardAlert(run) : discard(entry))}>Discard</Button>
      </ButtonGrid>
    </Panel>
  );
}

/** If a partner sent the alert first, what was recorded here joins theirs. */
function SamePatient({ alert }: { alert: Entry<"patient.alert"> }) {
  const unit = useStore(overview)?.units.find(({ key }) => key === alert.fields.unit);
  const [board] = useBoards([alert.incident || (unit?.incident ?? null)]);
  if (!board) return null;
  return (
    <>
      {alertedBy(board.state, alert.fields.unit).map(({ id, tag, alert: kind }) => (
        <Button
          key={id}
          variant="primary"
          onClick={() => finishAlert(alert, { incident: board.id, tag, patient: id, seq: board.seq })}
        >
          It is the same patient ({kind && ALERT_KINDS[kind]})
        </Button>
      ))}
    </>
  );
}
