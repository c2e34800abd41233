// What crews have written and the hospital has not answered.

import { GOOD_NEWS, READY_WORDS, type Remark, URGENT_WORDS, unanswered } from "../patient/conversation";
import type { AlertKind } from "../patient/words";
import { byTime } from "../ui/format";
import { drillsLast, type Listed } from "./arrivals";
import { isUnreadable, type Waiting } from "./waitingNotices";

export interface Written extends Listed {
  remarks: Remark[];
  since: string;
  loud: boolean;
  /** A display with no names cannot show typed words, so it cannot answer them. */
  hidden: boolean;
}

/** Typed words sound if the patient's kind of alert does. Until the settings are known, all kinds do. */
export function writtenOn(all: Listed[], alarmKinds?: AlertKind[]): Written[] {
  const written = all.flatMap(({ board, patient }) => {
    const remarks = unanswered(patient, "crew");
    if (!remarks[0]) return [];
    const chosen = !patient.alert || !alarmKinds || alarmKinds.includes(patient.alert);
    const sitsOut = Object.values(board.state.notice).some((one) => one.patient === patient.id && one.quiet);
    const loud =
      !sitsOut && remarks.some(({ text }) => URGENT_WORDS.includes(text) || (chosen && text !== GOOD_NEWS));
    const hidden = !!board.me.display?.hides_names && remarks.some(({ text }) => !READY_WORDS.includes(text));
    return { board, patient, remarks, since: remarks[0].at, loud, hidden };
  });
  return written.sort(
    (a, b) =>
      Number(a.hidden) - Number(b.hidden) ||
      drillsLast(a, b) ||
      Number(b.loud) - Number(a.loud) ||
      byTime(a.since, b.since),
  );
}

/** Whether the banner shows these words ahead of the first notice. Between equals, the notice leads. */
export function leads(written: Written, first: Waiting | undefined): boolean {
  if (!first) return true;
  const order =
    Number(written.hidden) - Number(isUnreadable(first)) ||
    drillsLast(written, first) ||
    Number(first.loud) - Number(written.loud);
  return order < 0;
}
