// The left column: who commands, and every unit that is in no box.

import type { Board } from "../incident/board";
import { offerForm } from "../incident/forms";
import { valuesOf } from "../ui/labels";
import { Button } from "../ui/parts";
import { columnsFor } from "./fitting";
import { PoliceSeat, policeSeatIsEmpty } from "./PoliceSeat";
import { GROUP_TITLES, type Layout } from "./places";
import { AddUnitsButton, AlarmButton } from "./TrayDialogs";
import { UnitTile } from "./UnitTile";
import { useSize } from "./useSize";

const GROUPS = valuesOf(GROUP_TITLES).filter((group) => group !== "command");
const HEADING_PX = 22;

export function UnitPool({ board, layout: { groups } }: { board: Board; layout: Layout }) {
  const [staffRoom, staffSize] = useSize();
  const [room, { width, height }] = useSize();
  const shown = GROUPS.filter((group) => groups[group].length);
  const counts = shown.map((group) => groups[group].length);
  const columns = columnsFor(counts, { width, height: height - shown.length * HEADING_PX });
  const vacant = board.open && !board.command("incident");
  const staffColumns = columnsFor(
    [Number(vacant), groups.command.length, Number(policeSeatIsEmpty(board))],
    staffSize,
  );
  return (
    <div class="board-pool">
      <section class="board-panel board-staff" aria-label="Command">
        <header>
          <h2>Command</h2>
        </header>
        <div ref={staffRoom} class="tiles tiles-overflow" style={{ "--columns": staffColumns }}>
          {vacant && <TakeCommand board={board} />}
          {groups.command.map((unit) => (
            <UnitTile key={unit.id} board={board} unit={unit} />
          ))}
          <PoliceSeat board={board} />
        </div>
      </section>
      <section class="board-panel board-waiting" aria-label="Units to place">
        <div ref={room} class="board-groups">
          {shown.map((group) => (
            <section key={group} aria-label={GROUP_TITLES[group]}>
              <header>
                <h2>{GROUP_TITLES[group]}</h2>
                <span>{groups[group].length}</span>
              </header>
              <div class="tiles" style={{ "--columns": columns }}>
                {groups[group].map((unit) => (
                  <UnitTile key={unit.id} board={board} unit={unit} />
                ))}
              </div>
            </section>
          ))}
          {!shown.length && <p class="board-hint">Units that are en route or unassigned wait here.</p>}
        </div>
        <footer>
          <AlarmButton board={board} />
          <AddUnitsButton board={board} />
        </footer>
      </section>
    </div>
  );
}

export function TakeCommand({ board }: { board: Board }) {
  return (
    <Button
      variant="primary"
      class="board-take"
      onClick={offerForm(board, "command.establish", { function: "incident" })}
    >
      {board.me.role === "responder" ? "Take command" : "Establish command"}
    </Button>
  );
}
