// What a hospital has been told and has not acknowledged, and which of it the banner shows first.

import type { Patient, Schemas } from "../api/types";
import type { Board } from "../incident/board";
import type { AlertKind } from "../patient/words";
import { byTime } from "../ui/format";
import { drillsLast } from "./arrivals";

type Notice = Schemas["NoticeEntity"];

export interface Waiting {
  board: Board;
  notice: Notice;
  /** The patient that it announces, while they are still coming. */
  patient?: Patient;
  loud: boolean;
}

const MOST_LINES = 2;

const awaitsAnswer = ({ status, superseded, moot, kind }: Notice) =>
  status !== "acknowledged" && !superseded && !moot && kind !== "follow_up";

export const unansweredAbout = (board: Board, { id }: Patient) =>
  Object.values(board.state.notice).find((notice) => notice.patient === id && awaitsAnswer(notice));

/** Real before drill, loud before quiet, and then oldest first. Until the settings are known, all sound. */
export function waitingOn(boards: Board[], alarmKinds?: AlertKind[]): Waiting[] {
  const waiting = boards.flatMap((board) =>
    Object.values(board.state.notice)
      .filter(awaitsAnswer)
      .map((notice) => {
        const patient = notice.kind === "patient" ? board.state.patient[notice.patient ?? ""] : undefined;
        const chosen = !notice.alert || !alarmKinds || alarmKinds.includes(notice.alert);
        const coming = patient?.status === "en_route" ? patient : undefined;
        return { board, notice, patient: coming, loud: chosen && !notice.quiet };
      }),
  );
  return waiting.sort(
    (a, b) =>
      Number(isUnreadable(a)) - Number(isUnreadable(b)) ||
      drillsLast(a, b) ||
      Number(b.loud) - Number(a.loud) ||
      Number(isTriagedOnly(a)) - Number(isTriagedOnly(b)) ||
      byTime(a.notice.created_at, b.notice.created_at) ||
      a.notice.text.localeCompare(b.notice.text),
  );
}

/** A display with no names cannot show a message, or answer it. So that must not stand in front of an alert. */
export const isUnreadable = ({ board, notice }: Waiting) =>
  notice.kind === "message" && !!board.me.display?.hides_names;

export const isAlert = ({ patient }: Waiting) => !!patient?.alert;
const isTriagedOnly = ({ patient }: Waiting) => !!patient && !patient.alert;

/** Those that one tap acknowledges. An alert stands alone, and a burst of triaged patients is summed up. */
export function firstShown(waiting: Waiting[]): { shown: Waiting[]; summed: boolean } {
  const [first] = waiting;
  if (!first || isAlert(first)) return { shown: waiting.slice(0, 1), summed: false };
  const alike = waiting.filter(
    (one) => !drillsLast(one, first) && !isAlert(one) && isUnreadable(one) === isUnreadable(first),
  );
  const summed = alike.length > MOST_LINES && alike.every(isTriagedOnly);
  return { shown: summed ? alike : alike.slice(0, MOST_LINES), summed };
}
