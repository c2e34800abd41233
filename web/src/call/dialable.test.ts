import { expect, test } from "vitest";
import { dialable } from "./dialable";

test.each([
  ["555-0177", "5550177"],
  ["(209) 555-0177 ext 12", "2095550177"],
  ["1-209-555-0177", "12095550177"],
  ["+1 209 555 0177", "+12095550177"],
  ["2095550177 or 2095550178", "2095550177"],
  ["Cell 209/555-0177", "2095550177"],
  ["+44 20 7946 0177", "+442079460177"],
  ["unknown", undefined],
  ["911", undefined],
])("a tap on %s dials %s", (typed, dialed) => expect(dialable(typed)).toBe(dialed));
