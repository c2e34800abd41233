import { serverFault } from "../api/http";
import { useNow } from "../live/clock";
import { discard, type Entry, isMayday, queue, retry } from "../live/queue";
import { outages } from "../live/signal";
import { useStore } from "../live/store";
import { Dialog, showDialog } from "../ui/dialog";
import { counted, timeOfDay, words } from "../ui/format";
import { Button, Empty } from "../ui/parts";

// An entry that is on its way over a good link is not worth a banner.
const IN_FLIGHT_MS = 2000;

export function Unsent() {
  const entries = useStore(queue);
  const offline = Object.keys(useStore(outages)).length > 0;
  const fault = useStore(serverFault);
  const now = useNow();
  const stuck = entries.filter(
    (entry) => offline || entry.refused || now - Date.parse(String(entry.fields.at)) > IN_FLIGHT_MS,
  );
  const refused = stuck.filter((entry) => entry.refused).length;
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
      {stuck.length > 0 && (
        <Button look={`unsent ${refused ? "danger" : ""}`} press={() => showDialog(<UnsentList />)}>
          {refused ? `${refused} to settle` : `${stuck.length} unsent`}
        </Button>
      )}
    </>
  );
}

function describe({ action, fields }: Entry): string {
  const { at: _, findings: __, ...given } = fields;
  const details = Object.entries(given).map(([name, value]) => `${name} ${value}`);
  return `${words(action.replace(".", " "))}: ${details.join(", ")}`;
}

// H9: the log holds no identity, so only these go into a note.
const PUBLIC = ["tag", "tags", "unit", "count", "category", "hospital", "area", "text"];

function asNote(entry: Entry): void {
  const fields = Object.fromEntries(Object.entries(entry.fields).filter(([name]) => PUBLIC.includes(name)));
  const text = `Could not be applied. ${describe({ ...entry, fields })}`;
  retry({ ...entry, action: "log.note" }, { at: entry.fields.at, text });
}

function UnsentList() {
  const entries = useStore(queue);
  return (
    <Dialog title={counted(entries.length, "unsent record")}>
      {!entries.length && <Empty>The server has everything.</Empty>}
      <ul class="rows">
        {entries.map((entry) => (
          <li key={entry.name}>
            <div>
              <strong>{timeOfDay(String(entry.fields.at))}</strong> {describe(entry)}
              <small>{entry.refused ?? "It will go by itself as soon as the server can take it."}</small>
            </div>
            {entry.refused && (
              <>
                <Button press={() => retry(entry)}>Try again</Button>
                <Button press={() => asNote(entry)}>Keep as a note</Button>
                <Button press={() => discard(entry)}>Discard</Button>
              </>
            )}
          </li>
        ))}
      </ul>
    </Dialog>
  );
}
