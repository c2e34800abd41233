import { serverFault } from "../api/http";
import { describeEntry, entryTime } from "../incident/describeEntry";
import { useNow } from "../live/clock";
import { outages } from "../live/outages";
import {
  confirming,
  discard,
  type Entry,
  isMayday,
  queue,
  replace,
  retry,
  sentWarnings,
} from "../live/queue";
import { useStore } from "../live/store";
import { Dialog, showDialog } from "../ui/dialog";
import { unsentEntries } from "../ui/format";
import { Button, Empty } from "../ui/parts";

// An entry that is on its way over a good link is not worth a banner.
const IN_FLIGHT_MS = 2000;

const needsAuthor = ({ refused, failures }: Entry) => !!(refused || failures);

export function Unsent() {
  const entries = useStore(queue);
  const unread = useStore(sentWarnings).length;
  const offline = Object.keys(useStore(outages)).length > 0;
  const fault = useStore(serverFault);
  const now = useNow();
  const toReview = entries.filter(needsAuthor).length;
  const stuck = entries.filter(
    (entry) => !needsAuthor(entry) && (offline || Math.abs(now - Date.parse(entry.fields.at)) > IN_FLIGHT_MS),
  ).length;
  const label = [
    toReview && `${toReview} to review`,
    stuck && `${stuck} unsent`,
    unread && `${unread} warning${unread === 1 ? "" : "s"}`,
  ]
    .filter(Boolean)
    .join(", ");
  return (
    <>
      {entries.some(isMayday) && (
        <p class="strip alarm huge" role="alert">
          MAYDAY NOT SENT: USE THE RADIO
        </p>
      )}
      {fault && (
        <p class="strip alarm" role="alert">
          {fault}
        </p>
      )}
      {label && (
        <Button class={`unsent ${toReview ? "danger" : ""}`} onClick={showUnsent}>
          {label}
        </Button>
      )}
    </>
  );
}

export const showUnsent = () => showDialog(<UnsentList />);

function saveAsNote(entry: Entry): void {
  const text = `Could not be applied. ${describeEntry(entry)}`;
  replace(entry, "log.note", { text, confirmed: [] });
}

function statusText({ refused, failures }: Entry): string {
  if (refused) return refused;
  return failures
    ? "The server had an error with this entry. Muster will keep trying. Give it by radio too."
    : "It will be sent automatically when the server can be reached.";
}

export function UnsentRows({ reviewing }: { reviewing: boolean }) {
  return (
    <ul class="rows entries">
      {useStore(queue).map((entry) => {
        const { question, fields } = entry;
        return (
          <li key={entry.name}>
            <div>
              <strong>{entryTime(entry.incident, fields.at)}</strong> {describeEntry(entry)}
              {reviewing && <small>{statusText(entry)}</small>}
            </div>
            {reviewing && needsAuthor(entry) && (
              <>
                {question ? (
                  <Button
                    variant="caution"
                    onClick={() => replace(entry, entry.action, confirming(fields, question.code))}
                  >
                    {question.confirm}
                  </Button>
                ) : (
                  <Button onClick={() => retry(entry)}>Try again</Button>
                )}
                <Button onClick={() => saveAsNote(entry)}>Save as a note</Button>
                <Button onClick={() => discard(entry)}>Discard</Button>
              </>
            )}
          </li>
        );
      })}
    </ul>
  );
}

function UnsentList() {
  const unsent = useStore(queue).length;
  const unread = useStore(sentWarnings);
  return (
    <Dialog title={unread.length && !unsent ? "Sent, with warnings" : unsentEntries(unsent)}>
      {!unsent && !unread.length && <Empty>Everything has been sent.</Empty>}
      <UnsentRows reviewing />
      {unread.length > 0 && unsent > 0 && <h3>Sent, with warnings</h3>}
      <ul class="rows entries">
        {unread.map((one) => (
          <li key={one.name}>
            <div>
              <strong>{entryTime(one.incident, one.at)}</strong> {one.text}
              <small>{one.warnings.join(" ")}</small>
            </div>
            <Button onClick={() => discard(one)}>I have read it</Button>
          </li>
        ))}
      </ul>
    </Dialog>
  );
}
