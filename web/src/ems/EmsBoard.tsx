import type { Prompt } from "../api/types";
import { CommandHeader } from "../command/CommandHeader";
import { isTablet } from "../command/screen";
import type { Board } from "../incident/board";
import { Due } from "../incident/Due";
import { RadioWords } from "../incident/Log";
import { useStore } from "../live/store";
import { Ambulances } from "./Ambulances";
import { Hospitals } from "./Hospitals";
import { SendBar } from "./SendBar";
import { useSendingFromBoard } from "./sending";
import { Totals } from "./Totals";
import { TransportLog } from "./TransportLog";
import { Waiting } from "./Waiting";
import "../styles/ems-waiting.css";

/** Incident command answers for police cover, but EMS Command must also know of a medic who has none. */
const isForEms = (board: Board, { function: side, code, fields }: Prompt) =>
  side === "ems" ||
  (["no_cover", "hot_zone"].includes(code) && board.state.unit[String(fields.unit)]?.function === "ems");

export function EmsBoard({ board }: { board: Board }) {
  const [sending, select] = useSendingFromBoard(board);
  return (
    <main class="ems-board">
      <CommandHeader board={board} />
      <div class="column">
        <div class="ems-top">
          <Totals board={board} />
          {sending && <SendBar board={board} sending={sending} done={() => select(null)} />}
        </div>
        <Waiting board={board} sending={sending} />
      </div>
      <div class="column">
        <Ambulances board={board} selected={sending?.unit} select={select} />
        <Due board={board} wanted={(prompt) => isForEms(board, prompt)} />
      </div>
      <div class="column">
        <Hospitals board={board} sending={sending} />
        <TransportLog board={board} />
      </div>
      {/* On a tablet, they are in the bottom bar. */}
      {!useStore(isTablet) && <RadioWords board={board} />}
    </main>
  );
}
