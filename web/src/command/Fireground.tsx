import type { Board } from "../incident/board";
import { useStore } from "../live/store";
import { classes, plural } from "../ui/format";
import { Icon } from "../ui/Icon";
import { columnsFor, howManyFit, onLines } from "./fitting";
import { mayMoveTo, tapPlace } from "./orders";
import { type Area, type Box, type Layout, SUPPORT } from "./places";
import { selection } from "./selection";
import { onAirNote, onSceneNote } from "./totals";
import { UnitTile } from "./UnitTile";
import { useSize } from "./useSize";

const MOST_ON_A_LINE = 6;
const STACKED_ROW_PX = 50;

/** The first area is stacked like a building's floors. Each other area is a line of boxes. */
export function Fireground({ board, layout }: { board: Board; layout: Layout }) {
  const [first, ...others] = layout.areas;
  const stacked = first?.name === SUPPORT ? undefined : first;
  return (
    <div class="board-ground">
      {stacked && <AreaPanel board={board} area={stacked} note={onAirNote(board)} stacked />}
      {(stacked ? others : layout.areas).map((area) => (
        <AreaPanel
          key={area.name}
          board={board}
          area={area}
          note={area.name === SUPPORT ? onSceneNote(board) : ""}
        />
      ))}
    </div>
  );
}

function AreaPanel({
  board,
  area,
  note,
  stacked,
}: {
  board: Board;
  area: Area;
  note: string;
  stacked?: boolean;
}) {
  const [body, { height }] = useSize();
  const lines = stacked ? howManyFit(height, STACKED_ROW_PX) : Math.ceil(area.boxes.length / MOST_ON_A_LINE);
  const evacuating = stacked && board.evacuation;
  const kind = stacked ? "stacked" : area.name === SUPPORT ? "support" : "around";
  return (
    <section
      class={classes("board-panel", `board-${kind}`, evacuating && "board-evacuating")}
      aria-label={area.name}
    >
      <header>
        <h2>{area.name}</h2>
        {evacuating && <strong role="alert">Evacuation ordered {board.time(evacuating.ordered_at)}</strong>}
        <span>{note}</span>
      </header>
      <div class="board-lines" ref={body}>
        {onLines(area.boxes, lines).map((line) => (
          <div key={line[0]?.name} class="board-line">
            {line.map((box) => (
              <PlaceBox key={box.name} board={board} box={box} />
            ))}
          </div>
        ))}
      </div>
    </section>
  );
}

/** What a tap on this box does, if a unit that can go there is selected. */
export function useMoveHere(board: Board, box: Box): (() => void) | undefined {
  const now = useStore(selection);
  const unit = now?.mode === "unit" && board.state.unit[now.unit];
  return unit && mayMoveTo(board, unit, box) ? () => tapPlace(board, now, unit, box) : undefined;
}

function PlaceBox({ board, box }: { board: Board; box: Box }) {
  const [room, size] = useSize();
  const moveHere = useMoveHere(board, box);
  const { name, leader, units, post } = box;
  const columns = columnsFor([units.length], size);
  const spare = columns * howManyFit(size.height) - units.length;
  const overflows = spare < 0;
  return (
    <section
      class={classes(
        "place",
        post && `place-${post}`,
        units.length > 0 && "place-worked",
        moveHere && "place-open",
      )}
      aria-label={name}
      data-drop={name}
    >
      {moveHere && (
        <button type="button" class="place-target" aria-label={`Assign to ${name}`} onClick={moveHere} />
      )}
      <h3>
        {name}
        {leader && <small title={leader.title}>{leader.holder_name}</small>}
        {overflows && <small>{plural(units.length, "unit")}</small>}
      </h3>
      <div
        ref={room}
        class={classes("tiles", overflows && "tiles-overflow")}
        style={{ "--columns": columns }}
      >
        {units.map((unit) => (
          <UnitTile key={unit.id} board={board} unit={unit} box={box} />
        ))}
        {moveHere && spare > 0 && (
          <span class="place-slot">
            <Icon name="add" />
          </span>
        )}
      </div>
    </section>
  );
}
