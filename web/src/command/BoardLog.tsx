import { CallButton, hasCallDetails } from "../call";
import { PatientTally } from "../ems/Counts";
import type { Board } from "../incident/board";
import { describeEntry } from "../incident/describeEntry";
import { Log } from "../incident/Log";
import { LogTime, trueTime } from "../incident/LogTime";
import { byTime } from "../ui/format";
import { NotSent } from "../ui/parts";
import { showLive } from "./LiveDialog";
import { Standing } from "./Standing";

const LINES = 14;

const showLog = (board: Board) => showLive(board, "The whole log", Log);

/** The latest lines. A tap anywhere on them opens the whole log. */
export function BoardLog({ board }: { board: Board }) {
  const struck = new Set(board.log.map(({ strikes }) => strikes));
  const events = board.log
    .filter(({ routine }) => !routine)
    .sort((a, b) => byTime(trueTime(board, a), trueTime(board, b)))
    .slice(-LINES);
  return (
    <section class="board-panel board-log" aria-label="Latest entries">
      <header>
        <h2>Log</h2>
        <span>Open</span>
      </header>
      <button type="button" class="place-target" aria-label="Open the log" onClick={() => showLog(board)} />
      {hasCallDetails(board) && <CallButton board={board} />}
      {Object.keys(board.state.patient).length > 0 && <PatientTally board={board} />}
      <Standing board={board} />
      <ol>
        {board.notSent.toReversed().map((entry) => (
          <li key={entry.name}>
            <LogTime board={board} at={entry.fields.at} />
            <span>
              {describeEntry(entry)} <NotSent />
            </span>
          </li>
        ))}
        {events.toReversed().map(({ seq, at, text }) => (
          <li key={seq}>
            <LogTime board={board} at={at} seq={seq} />
            {struck.has(seq) ? <s>{text}</s> : <span>{text}</span>}
          </li>
        ))}
      </ol>
    </section>
  );
}
