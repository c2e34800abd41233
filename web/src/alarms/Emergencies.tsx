import type { Board } from "../incident/board";
import { EvacuationAlarm } from "./EvacuationAlarm";
import { MaydayAlarm } from "./MaydayAlarm";

/** Maydays and evacuations, over whatever else is on the screen. */
export function Emergencies({ board }: { board: Board }) {
  return (
    <>
      {board.openMaydays.map((mayday) => (
        <MaydayAlarm key={mayday.ref || mayday.id} board={board} mayday={mayday} />
      ))}
      <EvacuationAlarm board={board} />
    </>
  );
}
