import { expect, test } from "vitest";
import { fit } from "./fitting";

const WALL = { width: 1350, height: 860, rem: 20 };

test("a wall gives up lines and then adds columns, and says when even that is too little", () => {
  const fits = [3, 8, 15, 30, 45, 46].map((inbound) => Object.values(fit(inbound, 0, WALL)));
  expect(fits).toEqual([
    [3, 1, false],
    [1, 1, false],
    [1, 1, false],
    [1, 2, false],
    [1, 3, false],
    [1, 3, true],
  ]);
});
