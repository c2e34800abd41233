import { serverFault } from "../api/http";
import { entryTime, entryWords } from "../incident/entryWords";
import { useNow } from "../live/clock";
import { confirming, discard, type Entry, isMayday, queue, retry, warned } from "../live/queue";
import { outages } from "../live/signal";
import { useStore } from "../live/store";
import { Dialog, showDialog } from "../ui/dialog";
import { counted } from "../ui/format";
import { Button, Empty } from "../ui/parts";

// An entry that is on its way over a good link is not worth a banner.
const IN_FLIGHT_MS = 2000;

const needsAuthor = ({ refused, failures }: Entry) => !!(refused || failures);

export function Unsent() {
  const entries = useStore(queue);
  const unread = useStore(warned).length;
  const offline = Object.keys(useStore(outages)).length > 0;
  const fault = useStore(serverFault);
  const now = useNow();
  const toSettle = entries.filter(needsAuthor).length;
  const stuck = entries.filter(
    (entry) =>
      !needsAuthor(entry) && (offline || Math.abs(now - Date.parse(String(entry.fields.at))) > IN_FLIGHT_MS),
  ).length;
  const label = [
    toSettle && `${toSettle} to settle`,
    stuck && `${stuck} unsent`,
    unread && `${unread} to read`,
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
        <Button look={`unsent ${toSettle ? "danger" : ""}`} press={showUnsent}>
          {label}
        </Button>
      )}
    </>
  );
}

export const showUnsent = () => showDialog(<UnsentList />);

function asNote(entry: Entry): void {
  const text = `Could not be applied. ${entryWords(entry)}`;
  retry({ ...entry, action: "log.note" }, { at: entry.fields.at, text, confirmed: [] });
}

function standing({ refused, failures }: Entry): string {
  if (refused) return refused;
  return failures
    ? "The server failed on this one. It is set aside and will be tried again. Give it by radio too."
    : "It will go by itself as soon as the server can take it.";
}

export function UnsentRows({ settling }: { settling: boolean }) {
  return (
    <ul class="rows entries">
      {useStore(queue).map((entry) => {
        const { question, fields } = entry;
        return (
          <li key={entry.name}>
            <div>
              <strong>{entryTime(entry.incident, fields.at)}</strong> {entryWords(entry)}
              {settling && <small>{standing(entry)}</small>}
            </div>
            {settling && needsAuthor(entry) && (
              <>
                {question ? (
                  <Button look="caution" press={() => retry(entry, confirming(fields, question.code))}>
                    {question.confirm}
                  </Button>
                ) : (
                  <Button press={() => retry(entry)}>Try again</Button>
                )}
                <Button press={() => asNote(entry)}>Keep as a note</Button>
                <Button press={() => discard(entry)}>Discard</Button>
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
  const unread = useStore(warned);
  return (
    <Dialog title={unread.length && !unsent ? "Sent, with warnings" : counted(unsent, "unsent record")}>
      {!unsent && !unread.length && <Empty>The server has everything.</Empty>}
      <UnsentRows settling />
      {unread.length > 0 && unsent > 0 && <h3>Sent, with warnings</h3>}
      <ul class="rows entries">
        {unread.map((one) => (
          <li key={one.name}>
            <div>
              <strong>{entryTime(one.incident, one.at)}</strong> {one.text}
              <small>{one.warnings.join(" ")}</small>
            </div>
            <Button press={() => discard(one)}>I have read it</Button>
          </li>
        ))}
      </ul>
    </Dialog>
  );
}
