import { expect, test } from "vitest";
import { type Mark, tapped } from "./marks";

// As in "HOUSE FIRE | 12 OAK ST".
const CAN_MARK = [true, true, false, true, true, true];
const nature = (first: number, last: number): Mark => ({ field: "nature", first, last });
const street = (first: number, last: number): Mark => ({ field: "street", first, last });

test("a tap starts a mark, stretches it, shortens it or takes it off", () => {
  expect(tapped([], "street", 5, CAN_MARK)).toEqual([street(5, 5)]);
  expect(tapped([street(5, 5)], "street", 3, CAN_MARK)).toEqual([street(3, 5)]);
  expect(tapped([nature(0, 4)], "nature", 3, CAN_MARK)).toEqual([nature(0, 1)]);
  expect(tapped([street(3, 5)], "street", 3, CAN_MARK)).toEqual([]);
});

test("a word has only one field, and a mark never reaches across another", () => {
  expect(tapped([nature(0, 5)], "street", 3, CAN_MARK)).toEqual([nature(0, 1), street(3, 3)]);
  expect(tapped([nature(0, 0), street(1, 5)], "nature", 1, CAN_MARK)).toEqual([street(3, 5), nature(0, 1)]);
  expect(tapped([nature(0, 0), street(3, 4)], "nature", 5, CAN_MARK)).toEqual([street(3, 4), nature(5, 5)]);
});
