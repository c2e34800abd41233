import { describeEntry } from "../incident/describeEntry";
import { confirming, discard, type Entry, finishAlert, isAlert, replace, retry } from "../live/queue";
import { ALERT_KINDS } from "../patient/words";
import { Button, ButtonGrid, Panel } from "../ui/parts";
import { discardAlert } from "./changes";
import { useRecent } from "./recent";
import type { Run } from "./run";

/** An entry about this patient that waits for its author's word. */
export function Refused({ run, entry }: { run: Run; entry: Entry }) {
  const { question, fields, refused, overdue } = entry;
  const underway = useRecent()?.alerts.filter(
    ({ drill, incident, patient }) =>
      patient.status === "en_route" &&
      patient.unit === run.patient.unit &&
      (run.incident ? incident === run.incident : !drill),
  );
  // If a partner sent it first, what was recorded here joins that alert.
  const twins = isAlert(entry) && question?.code === "already_alerted" ? (underway ?? []) : [];
  return (
    <Panel title="Needs your answer" class="alert-refused">
      <p>
        <strong>{describeEntry(entry)}.</strong> {refused}
      </p>
      <ButtonGrid>
        {twins.map(({ incident, patient: { id, tag, alert } }) => (
          <Button
            key={id}
            variant="primary"
            onClick={() => isAlert(entry) && finishAlert(entry, { incident, tag, patient: id, seq: 0 })}
          >
            It is the same patient ({alert && ALERT_KINDS[alert]})
          </Button>
        ))}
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
