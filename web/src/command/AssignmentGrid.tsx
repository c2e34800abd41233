// The crews as a list, by place. It leaves out the empty places, for where there is no room to draw them.

import type { ComponentChildren } from "preact";
import type { Unit } from "../api/types";
import type { Board } from "../incident/board";
import { type Box, boxesIn, GROUP_TITLES, type Group, type Layout, layoutOf } from "./places";
import { Tile } from "./Tile";
import { tileFacts } from "./tileFacts";
import { onAirNote, onSceneNote } from "./totals";

interface Props {
  board: Board;
  layout?: Layout;
  /** Without it the tiles do nothing, as in a replay. */
  tile?(unit: Unit, box?: Box): ComponentChildren;
}

export function AssignmentGrid({
  board,
  layout = layoutOf(board),
  tile = (unit, box) => <Tile key={unit.id} facts={tileFacts(board, unit, box)} />,
}: Props) {
  const list = (title: string, units: Unit[], box?: Box) =>
    units.length > 0 && (
      <section key={title} class="board-panel" aria-label={title}>
        <header>
          <h2>{title}</h2>
          <span>{box?.leader?.holder_name}</span>
        </header>
        <div class="tiles">{units.map((unit) => tile(unit, box))}</div>
      </section>
    );
  return (
    <section class="board-list" aria-label="Units">
      <p class="board-hint">{[onSceneNote(board), onAirNote(board)].filter(Boolean).join(" · ")}</p>
      {boxesIn(layout).map((box) => list(box.name, box.units, box))}
      {Object.entries(GROUP_TITLES).map(([group, title]) => list(title, layout.groups[group as Group]))}
    </section>
  );
}
