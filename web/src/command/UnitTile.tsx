import type { Unit } from "../api/types";
import type { Board } from "../incident/board";
import { openForm } from "../incident/forms";
import { pendingPar } from "../incident/pars";
import { useNow } from "../live/clock";
import { useStore } from "../live/store";
import { draggable } from "../ui/drag";
import { moveTo } from "./assignments";
import { assign, declareHeardMayday, mayMoveTo } from "./orders";
import { type Box, boxesIn, layoutOf } from "./places";
import { clearSelection, selection } from "./selection";
import { Tile } from "./Tile";
import { tileFacts } from "./tileFacts";

/** What a tap on the tile does. The touch guard waits whenever the words for that change. */
function tapOn(board: Board, unit: Unit): [name: string, onClick: () => unknown] {
  const now = selection.value;
  if (now?.mode === "mayday") return [`Mayday: ${unit.label}`, () => declareHeardMayday(board, unit.id)];
  // A finger that is aimed at a place may land on a crew in it, and that must not answer for the crew.
  const pending = now ? null : pendingPar(board, unit.id);
  const selected = now?.mode === "unit" && now.unit === unit.id;
  if (!pending || !board.may("par.answer", { unit: unit.id }))
    return [unit.label, () => (selected ? clearSelection() : selection.set({ mode: "unit", unit: unit.id }))];
  const { par, roster, miscount } = pending;
  // One stray touch must never account for a crew that is short or in trouble.
  if (miscount !== undefined || board.inMayday(unit.id))
    return [unit.label, () => selection.set({ mode: "unit", unit: unit.id })];
  if (roster === null)
    return [`${unit.label}: give a count`, () => openForm(board, "par.answer", { unit: unit.id })];
  return [
    `${unit.label} has all ${roster}`,
    () => board.tap("par.answer", { unit: unit.id, count: roster, par }),
  ];
}

export function UnitTile({ board, unit, box }: { board: Board; unit: Unit; box?: Box }) {
  useNow();
  const now = useStore(selection);
  const [name, onClick] = tapOn(board, unit);
  function drop(onto: string): void {
    const target = boxesIn(layoutOf(board)).find((one) => one.name === onto);
    clearSelection();
    if (target && target.name !== box?.name && mayMoveTo(board, unit, target))
      assign(board, unit, moveTo(board, unit, target));
  }
  return (
    <Tile
      facts={tileFacts(board, unit, box)}
      selected={now?.mode === "unit" && now.unit === unit.id}
      meaning={name}
      onClick={onClick}
      onPointerDown={draggable(drop)}
    />
  );
}
