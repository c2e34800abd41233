// What a screen says of a team's page. It says "paged" only once someone has been reached (S5).

import type { Patient, Schemas, State } from "../../api/types";
import { dotted } from "../../ui/format";

export type TeamPage = Schemas["TeamPageEntity"];
export type Team = TeamPage["team"];
export type Member = Schemas["TeamMember"];
type Known = Partial<Pick<State, "team_page" | "patient">>;
type Whose = Pick<Patient, "id" | "hospital">;

export const TEAMS: Record<Team, string> = {
  cath_lab: "Cath team",
  stroke: "Stroke team",
  trauma: "Trauma team",
};

/** For each team, the page that stands or else the last one, at the patient's present hospital. */
export function pagesFor(state: Known, patient: Whose): TeamPage[] {
  const own = Object.values(state.team_page ?? {})
    .filter(({ hospital }) => hospital === patient.hospital)
    .filter((page) => [page.patient, state.patient?.[page.patient]?.merged_into].includes(patient.id))
    .sort((a, b) => Number(!a.stood_down_at) - Number(!b.stood_down_at) || Number(a.id) - Number(b.id));
  return [...new Map(own.map((page) => [page.team, page])).values()];
}

/** Those whom the latest message has failed to reach, and whom someone must call. */
export const unreached = ({ members, stood_down_at }: TeamPage) =>
  members.filter(
    ({ delivery, answer }) =>
      (delivery === "failed" || delivery === "retrying") && (stood_down_at || !answer),
  );

export function describePage(page: TeamPage): string {
  const { members, quiet, stood_down_at } = page;
  const team = TEAMS[page.team];
  const missed = unreached(page).length;
  if (stood_down_at) {
    if (missed) return `${team} stood down, ${missed} NOT TOLD`;
    return `${team} ${members.some(({ delivery }) => delivery === "sending") ? "is being " : ""}stood down`;
  }
  const answered = members.filter(({ answer }) => answer).length;
  const declined = members.filter(({ answer }) => answer === "not_coming").length;
  const delivered = members.some(({ delivery }) => delivery === "delivered");
  if (!delivered && !answered) {
    if (quiet) return `${team} not paged in this drill`;
    return missed ? `${team} NOT REACHED` : `Paging the ${team.toLowerCase()}`;
  }
  return [
    `${team} ${delivered ? "paged" : "called"}`,
    `${answered} of ${members.length} answered`,
    declined && `${declined} cannot come`,
    missed && `${missed} not reached`,
  ]
    .filter(Boolean)
    .join(", ");
}

/** Such as "Cath team paged, 1 of 3 answered". It is empty if no team was paged for the patient. */
export const pagedSummary = (state: Known, patient: Whose): string =>
  dotted(...pagesFor(state, patient).map(describePage));

/** Whether the summary holds something that a nurse must act on. */
export const pageNeedsAttention = (state: Known, patient: Whose): boolean =>
  pagesFor(state, patient).some(
    (page) =>
      unreached(page).length > 0 ||
      (!page.stood_down_at && page.members.some(({ answer }) => answer === "not_coming")),
  );
