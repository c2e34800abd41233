import { useState } from "preact/hooks";
import { get } from "../api/http";
import type { LogEvent, Schemas, State } from "../api/types";
import { AssignmentGrid } from "../command/AssignmentGrid";
import { PatientTally } from "../ems/Counts";
import { Board } from "../incident/board";
import { datedTime, trueTime } from "../incident/LogTime";
import { useFetched } from "../live/fetched";
import { applyEvents } from "../live/reducer";
import { Panel } from "../ui/parts";

async function wholeLog(path: string, after = 0): Promise<LogEvent[]> {
  const { events, more } = await get<Schemas["Events"]>(`${path}?after=${after}`);
  return more ? [...events, ...(await wholeLog(path, events.at(-1)?.seq))] : events;
}

/** The board as it stood, with its clocks stopped at that moment. */
class PastBoard extends Board {
  override clock(): number {
    return Date.parse(this.log.at(-1)?.at ?? "");
  }
}

export function Replay({ board }: { board: Board }) {
  const events = useFetched(`incidents/${board.id}/events/`, board.open, wholeLog);
  const [chosen, choose] = useState<number | null>(null);
  if (!events) return null;
  const log = events.slice(0, chosen ?? events.length);
  const last = log.at(-1) as LogEvent;
  const nothing = Object.fromEntries(Object.keys(board.state).map((kind) => [kind, {}])) as State;
  const past = new PastBoard(board.id, board.me, last.seq, applyEvents(nothing, log), log, null);
  const when = datedTime(board, trueTime(board, last));
  const command = past.command("incident");
  return (
    <Panel title="Replay" class="replay">
      <input
        type="range"
        aria-label="Moment to show"
        aria-valuetext={when}
        min={1}
        max={events.length}
        value={log.length}
        onInput={(event) => choose(event.currentTarget.valueAsNumber)}
      />
      <p>
        <strong>
          {when} {command ? `${command.name}: ${command.holder_name}.` : "Nobody is in command."}
        </strong>{" "}
        {last.text}
      </p>
      <div inert>
        <PatientTally board={past} />
        <AssignmentGrid board={past} />
      </div>
    </Panel>
  );
}
