// Sorts the people who were paged by what is known of them.

import type { Schemas } from "../api/types";
import { byTime, compareLabels, dotted, humanize } from "../ui/format";

export type Member = Schemas["CalloutMemberEntity"];
export type Callout = Schemas["CalloutEntity"];
export type Answer = NonNullable<Member["answer"]>;
export type Turnout = Member["turnout"];

export const ANSWERS: Record<Answer, string> = {
  station: "To the station",
  scene: "To the scene",
  not_coming: "Not coming",
};

/** In the order that they are shown. */
export const TURNOUTS: Record<Turnout, string> = {
  station: ANSWERS.station,
  scene: ANSWERS.scene,
  with_unit: "With a unit",
  no_answer: "No answer",
  not_coming: ANSWERS.not_coming,
  unreachable: "Could not be reached",
  off_duty: "Off duty",
  stood_down: "No longer needed",
};

export const isComing = ({ turnout }: Member) => turnout === "station" || turnout === "scene";

/** The first to answer is first, so that nobody moves when another does. A tablet is not a person. */
export const having = (members: Member[], turnout: Turnout) =>
  members
    .filter((member) => member.turnout === turnout && !member.tablet)
    .sort((a, b) => byTime(a.answered_at, b.answered_at) || compareLabels(a.name, b.name));

/** Such as "2 no answer · 1 off duty". */
export const countsOf = (members: Member[], ...turnouts: Turnout[]) =>
  dotted(
    ...turnouts.map((turnout) => {
      const { length } = having(members, turnout);
      return length > 0 && `${length} ${TURNOUTS[turnout].toLowerCase()}`;
    }),
  );

export const OTHERS: Turnout[] = ["with_unit", "no_answer", "not_coming", "unreachable", "off_duty"];

const INITIALS = /^(a?emt|emr|cpr|als|bls|rit|ff\d?|evoc|cdl)$/i;

export const qualificationsOf = ({ qualifications }: { qualifications: string[] }) =>
  qualifications.map((word) => (INITIALS.test(word) ? word.toUpperCase() : humanize(word))).join(", ");
