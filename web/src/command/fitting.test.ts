import { expect, test } from "vitest";
import { columnsFor, onLines } from "./fitting";

test("tiles get narrower only when they would not fit, and never narrower than a finger", () => {
  const box = { width: 150, height: 150 };
  expect([0, 3, 4, 6, 7, 9, 30].map((count) => columnsFor([count], box))).toEqual([1, 1, 2, 2, 3, 3, 3]);
  expect(columnsFor([1], { width: 500, height: 50 })).toBe(3);
});

test("each group starts a line of its own", () => {
  expect(columnsFor([4], { width: 160, height: 100 })).toBe(2);
  expect(columnsFor([3, 1], { width: 160, height: 100 })).toBe(3);
});

test("boxes keep their order on any number of lines, and none is lost", () => {
  const floors = ["Roof", "3", "2", "1", "Basement"];
  expect(onLines(floors, 4)).toEqual([["Roof"], ["3"], ["2"], ["1", "Basement"]]);
  for (let lines = 0; lines < 8; lines++) expect(onLines(floors, lines).flat()).toEqual(floors);
});
