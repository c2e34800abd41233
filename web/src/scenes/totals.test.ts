import { expect, test } from "vitest";
import type { Board } from "../incident/board";
import { eventTotals, totalInWords } from "./totals";

const count = (red: number) => ({ red, yellow: 0, green: 1 });

const board = (id: number, state: object, open = true) =>
  ({
    id,
    open,
    incident: { number: `${id}`, address: "A" },
    state: { estimate: {}, event: {}, raised_alert: {}, ...state },
  }) as Board;

const scene = (red: number, revised_at: string) => ({
  event: { event: { key: 7, name: "Mall", total: count(red), uncounted: 1, scenes: [], revised_at } },
});

test("two scenes give one total, from the newer copy, and an open scene takes the walk-ins", () => {
  const boards = [
    board(1, scene(2, "2026-01-01T10:00:00Z"), false),
    board(2, scene(5, "2026-01-01T10:00:00.5Z")),
  ];
  const totals = eventTotals([...boards, board(3, { estimate: { estimate: count(9) } })]);
  expect(totals.map(({ total, boards }) => [total?.red, boards.map(({ id }) => id)])).toEqual([
    [5, [2, 1]],
    [9, [3]],
  ]);
  expect(totals.map(totalInWords)).toEqual([
    "5 red, 0 yellow, 1 green, and 1 scene not counted",
    "9 red, 0 yellow, 1 green",
  ]);
});

test("no count is not zero", () => {
  expect(eventTotals([board(1, {})]).map(totalInWords)).toEqual(["no count yet"]);
});
