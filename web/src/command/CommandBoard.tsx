import { useLayoutEffect } from "preact/hooks";
import type { Board } from "../incident/board";
import { DrillCue } from "../incident/DrillCue";
import { openForm } from "../incident/forms";
import { useStore } from "../live/store";
import { useGlobalKeys } from "../ui/device";
import { Benchmarks } from "./Benchmarks";
import { BoardLog } from "./BoardLog";
import { DuePanel } from "./DuePanel";
import { Fireground } from "./Fireground";
import { MaydayPanel, WhichCrew } from "./MaydayPanel";
import { OrderBar } from "./OrderBar";
import { PhoneBoard } from "./PhoneBoard";
import { type Layout, layoutOf } from "./places";
import { isTablet, sizeUpNext } from "./screen";
import { clearSelection, selection } from "./selection";
import { UnitPool } from "./UnitPool";
import "../styles/board.css";
import "../styles/board-side.css";
import "../styles/board-tray.css";
import "../styles/board-phone.css";

export function CommandBoard({ board }: { board: Board }) {
  const tablet = useStore(isTablet);
  const now = useStore(selection);
  const layout = layoutOf(board);
  const unit = now?.mode === "unit" && board.drawn.find(({ id }) => id === now.unit);
  useLayoutEffect(() => clearSelection, []);
  useGlobalKeys(({ key }) => key === "Escape" && clearSelection());
  useLayoutEffect(() => {
    if (sizeUpNext.value !== board.id) return;
    sizeUpNext.set(null);
    if (!board.command("incident")) openForm(board, "command.establish", { function: "incident" });
  }, []);
  return (
    <>
      {tablet ? (
        <main class="board">
          <UnitPool board={board} layout={layout} />
          <Fireground board={board} layout={layout} />
          <SideColumn board={board} layout={layout} asking={now?.mode === "mayday"} />
        </main>
      ) : (
        <PhoneBoard board={board} layout={layout} />
      )}
      {unit && <OrderBar board={board} layout={layout} selected={now} unit={unit} withPlaces={!tablet} />}
    </>
  );
}

function SideColumn({ board, layout, asking }: { board: Board; layout: Layout; asking: boolean }) {
  const inMayday = board.openMaydays.length > 0;
  return (
    <div class="board-side">
      <DrillCue board={board} compact={inMayday || asking} />
      {asking && <WhichCrew board={board} />}
      {inMayday ? <MaydayPanel board={board} layout={layout} /> : <DuePanel board={board} />}
      {!inMayday && !asking && <Benchmarks board={board} />}
      {!inMayday && !asking && <BoardLog board={board} />}
    </div>
  );
}
