// Where an alert stands with each hospital. It claims no more than is proved (S5).

import type { Action, Notice } from "../api/types";
import type { Entry } from "../live/queue";
import { timeOfDay } from "../ui/format";
import type { Contact, Run } from "./run";

// An entry that is on its way over a good link is not worth an alarm.
const IN_FLIGHT_MS = 3000;
const BY_PHONE = ", by phone";

/** The entries that a hospital must hear of at once, by phone if need be. */
const URGENT: Partial<Record<Action, string>> = {
  "patient.alert": "this alert",
  "patient.change_alert": "the change to this alert",
  "patient.redirect": "this alert",
  "patient.cancel_alert": "the cancellation",
};

export interface Standing {
  /** `call` needs the phone now. `told` is unsent, but the crew has given it by voice. */
  state: "call" | "told" | "waiting" | "seen";
  headline: string;
  detail: string;
  hospital: Contact;
  /** Whether the trouble is that this device could not send it. */
  unsent?: boolean;
  /** Whether someone at the hospital acknowledged it. */
  answered?: boolean;
}

export const isUrgent = ({ action }: Entry) => action in URGENT;
const isCall = ({ action, refused }: Entry) => action === "patient.called_in" && !refused;

export const isBeingCanceled = ({ unsent, catchingUp }: Run) =>
  [...catchingUp, ...unsent].some(({ action }) => action === "patient.cancel_alert");

/** At the door the crew and the nurse are face to face, so a notice that nobody answered needs no call. */
export const isMoot = ({ patient }: Run, { state, unsent }: Standing) =>
  state === "call" && !unsent && !!patient.arrived_at;

const isStuck = (run: Run, entry: Entry, now: number) =>
  run.offline || !!(entry.refused || entry.failures) || now - Date.parse(entry.fields.at) > IN_FLIGHT_MS;

const reachedAt = ({ timezone }: Run, { name }: Contact, at: string | number) =>
  `You reached ${name} by phone at ${timeOfDay(at, timezone)}.`;

const notSent = (hospital: Contact, detail: string): Standing => ({
  state: "call",
  headline: "NOT SENT: CALL",
  detail,
  hospital,
  unsent: true,
});

/** With the hospital that the patient is going to. Null once there is none. */
export function standingOf(run: Run, now: number): Standing | null {
  const { patient, unsent, catchingUp, notices } = run;
  if (!patient.hospital) return null;
  const hospital = run.contact(patient.hospital);
  const urgent = unsent.findLast(isUrgent);
  const last = [...catchingUp, ...unsent].findLast((entry) => isUrgent(entry) || isCall(entry));
  const phoned = last && isCall(last) && reachedAt(run, hospital, last.fields.at);
  if (urgent) {
    const told = phoned || (patient.status === "received" && `${hospital.name} already has the patient.`);
    if (told) return { state: "told", headline: "Not sent", detail: told, hospital };
    if (!isStuck(run, urgent, now))
      return { state: "waiting", headline: "Sending…", detail: `To ${hospital.name}.`, hospital };
    // A refused redirect is not laid over the patient, but the call is still to the new hospital.
    const toCall = urgent.action === "patient.redirect" ? run.contact(urgent.fields.hospital) : hospital;
    // The request may have arrived, and only its answer been lost.
    const standing = notSent(toCall, `Assume that ${toCall.name} does not have ${URGENT[urgent.action]}.`);
    return urgent.action === "patient.cancel_alert" ? unlessCalledOff(run, standing) : standing;
  }
  if (phoned) return { state: "seen", headline: "Reached by phone", detail: phoned, hospital };
  // Until the board shows a change, its notices are about the alert as it was before.
  return standingOfNotice(run, hospital, last ? undefined : inboundNotice(notices, hospital));
}

const inboundNotice = (notices: Notice[], { code }: Contact) =>
  notices.findLast(({ kind, hospital }) => kind === "patient" && hospital === code);

/** With each hospital that was expecting the patient, and must hear that they are not coming (H5). */
export function formerStandings(run: Run, now: number): Standing[] {
  const latest = new Map(run.notices.map((notice) => [notice.hospital, notice]));
  latest.delete(run.patient.hospital);
  const isRedirectStuck = run.unsent.some(
    (entry) => entry.action === "patient.redirect" && isStuck(run, entry, now),
  );
  const standings = [...latest].flatMap(([code, notice]) => {
    const hospital = run.contact(code);
    if (notice.kind === "cancellation") return standingOfNotice(run, hospital, notice);
    return isRedirectStuck ? notSent(hospital, `${hospital.name} still expects this patient.`) : [];
  });
  return standings.map((standing) => unlessCalledOff(run, standing));
}

/** A call counts only if it came after the hospital was last told to expect the patient (S3). */
function unlessCalledOff(run: Run, standing: Standing): Standing {
  const { hospital, state, unsent } = standing;
  const expectedSince = Date.parse(inboundNotice(run.notices, hospital)?.created_at ?? "");
  if (state !== "call" || !hospital.calledOffAt || hospital.calledOffAt < expectedSince) return standing;
  const detail = reachedAt(run, hospital, hospital.calledOffAt);
  return {
    state: unsent ? "told" : "seen",
    headline: unsent ? "Not sent" : "Reached by phone",
    detail,
    hospital,
  };
}

function standingOfNotice({ timezone, offline }: Run, hospital: Contact, notice?: Notice): Standing {
  const { name } = hospital;
  const said = (state: Standing["state"], headline: string, detail: string) => ({
    state,
    headline,
    detail,
    hospital,
  });
  const at = (moment: string) => `${name}, at ${timeOfDay(moment, timezone)}.`;
  if (notice?.acknowledged_at) {
    const by = notice.acknowledged_by;
    return by.endsWith(BY_PHONE)
      ? said(
          "seen",
          "Reached by phone",
          `${by.slice(0, -BY_PHONE.length)} called ${at(notice.acknowledged_at)}`,
        )
      : { ...said("seen", `Seen by ${by}`, at(notice.acknowledged_at)), answered: true };
  }
  if (notice?.quiet)
    return said("waiting", "Sent", `${name} takes no part in drills, so nobody there is alerted.`);
  if (notice?.status === "unanswered")
    return said("call", "NO ANSWER: CALL", `Nobody at ${name} has acknowledged it.`);
  if (offline)
    return said(
      "call",
      "NO SIGNAL: CALL",
      `It was sent, but this device cannot tell whether ${name} has seen it.`,
    );
  const paged = notice?.attempts.find(({ ok }) => ok)?.at;
  if (hospital.noScreen)
    return said(
      "call",
      "NO SCREEN ON: CALL",
      `It was sent, but no screen is on at ${name}.${paged ? " Its contact was paged." : ""}`,
    );
  const reached = notice?.displayed_at ?? paged;
  return reached
    ? said("waiting", "Delivered", `To ${at(reached)} Nobody has acknowledged it yet.`)
    : said("waiting", "Sent", `It has not reached a screen at ${name} yet.`);
}
