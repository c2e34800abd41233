import { serverFault } from "../api/http";
import { takeBack } from "../incident/actions";
import { describeEntry, entryTime } from "../incident/describeEntry";
import { useNow } from "../live/clock";
import { useSignalLost } from "../live/outages";
import { incidentOnScreen } from "../live/overview";
import {
  confirming,
  discard,
  type Entry,
  isAlert,
  isMayday,
  queue,
  replace,
  retry,
  sentWarnings,
} from "../live/queue";
import { useStore } from "../live/store";
import { isStandIn, tagOf } from "../live/unsentAlerts";
import { UnsentPhotos } from "../photos/UnsentPhotos";
import { unsentPhotos } from "../photos/unsent";
import { Dialog, showDialog } from "../ui/dialog";
import { classes, plural, unsentEntries } from "../ui/format";
import { Button, Empty, Rows, Strip } from "../ui/parts";
import { ask } from "../ui/question";
import { showError } from "../ui/toasts";

// An entry that is on its way over a good link is not worth a banner.
const IN_FLIGHT_MS = 2000;

const needsAuthor = ({ refused, failures }: Entry) => !!(refused || failures);

function useIsStuck(): (entry: Entry) => boolean {
  const offline = useSignalLost();
  const now = useNow();
  return ({ fields }) => offline || Math.abs(now - Date.parse(fields.at)) > IN_FLIGHT_MS;
}

/** It lies over the top bar's signal, so that it covers no control and moves none. */
export function UnsentButton() {
  const entries = useStore(queue);
  const unread = useStore(sentWarnings).length;
  const isStuck = useIsStuck();
  const photos = useStore(unsentPhotos);
  const failedPhotos = photos.filter(({ failure }) => failure).length;
  const toReview = entries.filter(needsAuthor).length + failedPhotos;
  const stuck =
    entries.filter((entry) => !needsAuthor(entry) && isStuck(entry)).length + photos.length - failedPhotos;
  const parts = [
    toReview && `${toReview} to review`,
    stuck && `${stuck} unsent`,
    unread && plural(unread, "warning"),
  ].filter(Boolean);
  if (!parts.length) return null;
  return (
    <Button
      class={classes("unsent", toReview > 0 && "unsent-refused")}
      aria-label={parts.join(", ")}
      onClick={showUnsent}
    >
      <span>{parts[0]}</span>
    </Button>
  );
}

export function UnsentWarnings() {
  const entries = useStore(queue);
  const fault = useStore(serverFault);
  const isStuck = useIsStuck();
  const maydays = entries.filter(isMayday);
  const showing = useStore(incidentOnScreen);
  const refused = entries.filter(({ refused, incident }) => refused && incident === showing).length;
  return (
    <>
      {maydays.some(({ fields }) => !fields.heard) ? (
        <Strip variant="alarm" huge role="alert">
          MAYDAY NOT SENT: USE THE RADIO
        </Strip>
      ) : (
        maydays.some(isStuck) && (
          <Strip variant="warning" role="alert">
            This mayday is only on this device. Tell dispatch by radio.
          </Strip>
        )
      )}
      {entries.some((entry) => entry.action === "evacuation.order" && isStuck(entry)) && (
        <Strip variant="alarm" role="alert">
          EVACUATION NOT SENT. No crew's screen has it. Order it by radio.
        </Strip>
      )}
      {fault && (
        <Strip variant="alarm" role="alert">
          {fault}
        </Strip>
      )}
      {refused > 0 && (
        <Strip variant="warning" role="alert" actions={<Button onClick={showUnsent}>Review</Button>}>
          The server did not take {plural(refused, "entry", "entries")}.
        </Strip>
      )}
    </>
  );
}

export const showUnsent = () => showDialog(<UnsentList />);

function saveAsNote(entry: Entry): void {
  const text = `Could not be applied. ${describeEntry(entry)}`;
  replace(entry, "log.note", { text, confirmed: [] });
}

/** Settles once the alert is gone, and rejects if its author goes back. */
export async function confirmDiscardAlert(alert: Entry): Promise<void> {
  await ask(
    "This erases the alert from this device, with its vitals, key facts and photos. If you told the hospital by phone, or the signal dropped just as you sent it, call them to cancel.",
    "Discard the alert",
  );
  takeBack(alert);
}

function statusText(entry: Entry): string {
  const { refused, failures } = entry;
  if (refused) return refused;
  if (isStandIn(tagOf(entry))) return "It will be sent after its alert.";
  return failures
    ? "The server had an error with this entry. Muster will keep trying. Give it by radio too."
    : "It will be sent automatically when the server can be reached.";
}

export function UnsentRows({ reviewing }: { reviewing: boolean }) {
  return (
    <Rows class="entries">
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
                  <Button onClick={() => retry(entry)}>
                    {entry.overdue === "held" ? "Send it anyway" : "Try again"}
                  </Button>
                )}
                {!isAlert(entry) && (
                  <>
                    <Button onClick={() => saveAsNote(entry)}>Save as a note</Button>
                    <Button onClick={() => takeBack(entry)}>Discard</Button>
                  </>
                )}
              </>
            )}
            {reviewing && isAlert(entry) && (
              <Button onClick={() => confirmDiscardAlert(entry).catch(showError)}>Discard</Button>
            )}
          </li>
        );
      })}
    </Rows>
  );
}

function UnsentList() {
  const photos = useStore(unsentPhotos);
  const unsent = useStore(queue).length + photos.length;
  const unread = useStore(sentWarnings);
  return (
    <Dialog title={unread.length && !unsent ? "Sent, with warnings" : unsentEntries(unsent)}>
      {!unsent && !unread.length && <Empty>Everything has been sent.</Empty>}
      <UnsentRows reviewing />
      <UnsentPhotos photos={photos} withTags />
      {unread.length > 0 && unsent > 0 && <h3>Sent, with warnings</h3>}
      <Rows class="entries">
        {unread.map((one) => (
          <li key={one.name}>
            <div>
              <strong>{entryTime(one.incident, one.at)}</strong> {one.text}
              <small>{one.warnings.join(" ")}</small>
            </div>
            <Button onClick={() => discard(one)}>I have read it</Button>
          </li>
        ))}
      </Rows>
    </Dialog>
  );
}
