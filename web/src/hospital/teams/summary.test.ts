import { expect, test } from "vitest";
import type { Patient } from "../../api/types";
import { describePage, type Member, pagedSummary, type TeamPage } from "./summary";

const member = (delivery: Member["delivery"], answer: Member["answer"] = null) =>
  ({ delivery, answer }) as Member;
const page = (members: Member[], more: Partial<TeamPage> = {}) =>
  ({ id: "1", hospital: "UNIV", patient: "7", team: "cath_lab", members, ...more }) as TeamPage;
const DOWN = { stood_down_at: "2026-03-01T10:00:00Z" };

test.each([
  [page([member("sending"), member("sending")]), "Paging the cath team"],
  [page([member("failed"), member("retrying")]), "Cath team NOT REACHED"],
  [page([member("not_sent")], { quiet: true }), "Cath team not paged in this drill"],
  [
    page([member("delivered", "coming"), member("delivered"), member("sending")]),
    "Cath team paged, 1 of 3 answered",
  ],
  [
    page([member("delivered", "not_coming"), member("failed")]),
    "Cath team paged, 1 of 2 answered, 1 cannot come, 1 not reached",
  ],
  [page([member("failed", "coming")]), "Cath team called, 1 of 1 answered"],
  [page([member("sending", "coming")], DOWN), "Cath team is being stood down"],
  [page([member("failed", "coming"), member("delivered")], DOWN), "Cath team stood down, 1 NOT TOLD"],
  [page([member("phoned")], DOWN), "Cath team stood down"],
])("a page is described as no more than it is: %#", (given, words) => {
  expect(describePage(given)).toBe(words);
});

test("a patient's line has the page that stands, through a merge, and none from a former hospital", () => {
  const state = {
    patient: { 7: { merged_into: "8" } as Patient },
    team_page: {
      1: page([member("delivered")]),
      2: page([member("delivered")], { id: "2", patient: "8", ...DOWN }),
      3: page([member("delivered")], { id: "3", patient: "8", team: "stroke", hospital: "MERCY" }),
    },
  };
  expect(pagedSummary(state, { id: "8", hospital: "UNIV" })).toBe("Cath team paged, 0 of 1 answered");
  expect(pagedSummary({}, { id: "8", hospital: "UNIV" })).toBe("");
});
