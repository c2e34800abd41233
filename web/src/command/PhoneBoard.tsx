// The board on a phone: one pane at a time, with the crews listed by place.

import { useLayoutEffect, useState } from "preact/hooks";
import { BannerSlot } from "../alarms/Banner";
import { CallButton, hasCallDetails } from "../call";
import { useUnread } from "../call/unread";
import type { Board } from "../incident/board";
import { DrillCue } from "../incident/DrillCue";
import { Log } from "../incident/Log";
import { useStore } from "../live/store";
import { classes } from "../ui/format";
import { AssignmentGrid } from "./AssignmentGrid";
import { Benchmarks } from "./Benchmarks";
import { ParHint } from "./BoardStatus";
import { DuePanel, useCommandPrompts } from "./DuePanel";
import { MaydayPanel, WhichCrew } from "./MaydayPanel";
import { PoliceSeat } from "./PoliceSeat";
import type { Layout } from "./places";
import { Standing } from "./Standing";
import { selection } from "./selection";
import { AddUnitsButton, AlarmButton } from "./TrayDialogs";
import { TakeCommand } from "./UnitPool";
import { UnitTile } from "./UnitTile";

type Pane = "Crews" | "Due" | "Marks" | "Log";

export function PhoneBoard({ board, layout }: { board: Board; layout: Layout }) {
  const [chosen, choose] = useState<Pane>("Crews");
  const asking = useStore(selection)?.mode === "mayday";
  const prompts = useCommandPrompts(board);
  const unread = useUnread(board).length > 0;
  const maydays = board.openMaydays.length;
  useLayoutEffect(() => void (maydays && choose("Due")), [maydays]);
  const pane = asking ? "Crews" : chosen;
  const urgent = maydays > 0 || prompts.some(({ urgency }) => urgency === "alarm");
  const names: Record<Pane, string> = {
    Crews: "Crews",
    Due: maydays ? "Mayday" : "Due",
    Marks: "Benchmarks",
    Log: "Log",
  };
  return (
    <main class="board board-phone">
      <div class="board-panes" role="tablist" aria-label="Parts of the board">
        {(Object.keys(names) as Pane[]).map((one) => (
          <button
            key={one}
            type="button"
            role="tab"
            class={classes(
              one === "Due" && (urgent ? "danger" : prompts.length > 0 && "caution"),
              one === "Log" && unread && "caution",
            )}
            data-meaning={names[one]}
            aria-selected={one === pane}
            onClick={() => choose(one)}
          >
            {names[one]} {one === "Due" && !maydays && (prompts.length || "")}
            {one === "Log" && unread && <small class="unseen">has a new call note</small>}
          </button>
        ))}
      </div>
      <div key={pane} class="board-pane" role="tabpanel" aria-label={names[pane]}>
        <BannerSlot />
        <DrillCue board={board} compact />
        {asking && <WhichCrew board={board} />}
        {pane === "Crews" && <Crews board={board} layout={layout} />}
        {pane === "Due" && maydays > 0 && <MaydayPanel board={board} layout={layout} withBanners={false} />}
        {pane === "Due" && !maydays && <DuePanel board={board} withBanners={false} />}
        {pane === "Log" && hasCallDetails(board) && <CallButton board={board} />}
        {pane === "Marks" && <Benchmarks board={board} />}
        {pane === "Log" && <Standing board={board} />}
        {pane === "Log" && <Log board={board} />}
      </div>
      <ParHint board={board} />
    </main>
  );
}

function Crews({ board, layout }: { board: Board; layout: Layout }) {
  return (
    <>
      {board.open && !board.command("incident") && <TakeCommand board={board} />}
      <div class="board-choices">
        <PoliceSeat board={board} />
        <AlarmButton board={board} />
        <AddUnitsButton board={board} />
      </div>
      <AssignmentGrid
        board={board}
        layout={layout}
        tile={(unit, box) => <UnitTile key={unit.id} board={board} unit={unit} box={box} />}
      />
    </>
  );
}
