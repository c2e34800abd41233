// As on the radio, a message is not known to be heard until the other side says something, if only "Copy" (S5).

import type { Patient, Schemas } from "../api/types";

export type Remark = Schemas["RemarkMade"];

export const COPY = "Copy";
/** These sound at the hospital, whatever the kind of alert. */
export const URGENT_WORDS = ["Patient is worse", "Need help at the door", "Need security", "Please call us"];
export const GOOD_NEWS = "Patient is better";
/** What a crew can say with one tap. The server lets a display with no names show these. */
export const READY_WORDS = [COPY, ...URGENT_WORDS, GOOD_NEWS];

/** Oldest first. A redirect that is not sent yet leaves the first hospital's behind too. */
export const remarksOf = ({ replies, hospital }: Patient) =>
  (replies ?? []).filter((remark) => remark.hospital === hospital);

/** What one side has written and the other has not answered, oldest first. */
export function unanswered(patient: Patient, from: "crew" | "hospital"): Remark[] {
  if (patient.status !== "en_route") return [];
  const remarks = remarksOf(patient);
  const answered = remarks.flatMap(({ answers }) => answers ?? []);
  return remarks.filter(
    ({ id, from_hospital, text }) =>
      from_hospital === (from === "hospital") && text !== COPY && !answered.includes(id),
  );
}

/** A message that was sent twice is said once. */
export const quoted = (remarks: Remark[]) => [...new Set(remarks.map(({ text }) => `"${text}"`))].join(" ");
