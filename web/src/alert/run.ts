// One alert as its crew knows it: from the live board, or else from whatever this device has kept.

import type { Action, FieldsOf, Notice, Patient, Schemas } from "../api/types";
import { type HospitalStatus, useHospitals } from "../hospitals/feed";
import { send } from "../incident/actions";
import { type Board, useBoards } from "../incident/board";
import { hospitalName, unitLabel } from "../incident/describeEntry";
import { changeOnTheWay, etaFrom, type KeyFactLists } from "../incident/unsent/onTheWay";
import { detailsIn, newPatient } from "../incident/unsent/patients";
import { outages } from "../live/outages";
import { overview } from "../live/overview";
import { delivered, type Entry, isAlert, queue, unanswered } from "../live/queue";
import { useStore } from "../live/store";
import { sentAlerts, tagOf } from "../live/unsentAlerts";
import { signedIn } from "../shell/session";
import { getItem } from "../storage/items";
import { byTime } from "../ui/format";
import { showError } from "../ui/toasts";
import { alertPath, unsentAlertPath } from "./paths";
import { useRecent } from "./recent";
import { alertedBy } from "./unit";

/** An alert that the server has, or the name of one that is still in the queue. */
export type RunId = { incident: number; patient: string } | { unsent: string };

export interface Contact {
  code: string;
  name: string;
  phone: string;
  /** Whether it is known, right now, that no screen is on there. */
  noScreen: boolean;
}

export interface Run {
  path: string;
  incident: number;
  /** With what this device has not yet sent laid over it. An unsent alert's tag is its entry's name. */
  patient: Patient;
  drill: boolean;
  timezone: string;
  keyFacts: KeyFactLists | undefined;
  board?: Board;
  /** Oldest first, without follow-ups. */
  notices: Notice[];
  /** What the server does not have, oldest first. The alert itself may be the first. */
  unsent: Entry[];
  /** What the server has, and the board does not show yet. */
  catchingUp: Entry[];
  /** Whether this device is out of touch, so that nothing goes out and no answer can come in. */
  offline: boolean;
  contact(code: string | null): Contact;
}

export const pathOf = (id: RunId) =>
  "unsent" in id ? unsentAlertPath(id.unsent) : alertPath(id.incident, id.patient);

export const unsentAlertOf = ({ unsent }: Run) => unsent.find(isAlert);

/** Sends an action about the run's patient, or leaves it in the queue. */
export function act<A extends Action>(
  run: Run,
  action: A,
  given: Omit<FieldsOf<A>, "tag">,
): Promise<unknown> {
  const fields = { ...given, tag: run.patient.tag } as FieldsOf<A>;
  return run.board ? run.board.act(action, fields) : send(run.incident, action, fields);
}

/** The same, from a button, where a refusal has no form to be shown in. */
export const tap: typeof act = (run, action, given) => act(run, action, given).catch(showError);

function patientOf(alert: Entry<"patient.alert">): Patient {
  const { kind, hospital, unit, at, eta_minutes } = alert.fields;
  return {
    ...newPatient(alert, alert.name),
    ...etaFrom(at, eta_minutes),
    tagged: false,
    status: "en_route",
    alert: kind,
    hospital,
    unit,
    vehicle: unitLabel(alert.incident, unit),
    departed_at: at,
  };
}

function withEntries(known: Patient, entries: Entry[], lists: KeyFactLists | undefined): Patient {
  const changeBy = (entry: Entry, patient: Patient) =>
    entry.action === "patient.update"
      ? detailsIn(entry.fields)
      : changeOnTheWay(entry, patient, signedIn().me, lists);
  const patient = { ...known };
  for (const entry of entries) if (!entry.refused) Object.assign(patient, changeBy(entry, patient));
  return patient;
}

/** Who the patient is, if the board cannot say: from the list of recent alerts, or from the alert as it was sent. */
function keptPatient(
  incident: number,
  id: string,
  recent: Schemas["RecentAlerts"] | null,
): Patient | undefined {
  const listed = recent?.alerts.find((one) => one.incident === incident && one.patient.id === id);
  const sent = sentAlerts().findLast((one) => one.incident === incident && one.patient === id);
  return listed?.patient ?? (sent && { ...patientOf(sent.alert), id, tag: sent.tag });
}

function contactFor(
  incident: number,
  code: string | null,
  listed: HospitalStatus[] | null,
  live: boolean,
  board?: Board,
): Contact {
  const status = listed?.find((one) => one.code === code);
  const inDirectory = getItem<Schemas["Listings"]>("get/directory/")?.hospitals.find(
    (one) => one.code === code,
  );
  return {
    code: code ?? "",
    name: status?.name ?? hospitalName(incident, code),
    phone: (status ?? board?.state.hospital[code ?? ""] ?? inDirectory)?.phone ?? "",
    noScreen: live && status?.screen_on === false,
  };
}

/** Gives a function that builds a run. It gives null for an alert that this device knows nothing of. */
export function useRunBuilder(): (id: RunId, board?: Board | null) => Run | null {
  const [queued, accepted] = [useStore(queue), useStore(delivered)];
  const [region, down, noAnswer] = [useStore(overview), useStore(outages), useStore(unanswered)];
  const { hospitals, live } = useHospitals();
  const recent = useRecent();

  return (id, given) => {
    const alert = "unsent" in id ? queued.filter(isAlert).find(({ name }) => name === id.unsent) : undefined;
    const incident = "unsent" in id ? (alert?.incident ?? 0) : id.incident;
    const sentAt = sentAlerts().findLast(
      (one) => "patient" in id && one.patient === id.patient && one.incident === incident,
    )?.seq;
    // A board from before the alert would show its patient as still on scene, or not at all.
    const board = (!alert && given && given.seq >= (sentAt ?? 0) && given) || undefined;
    const onBoard = "patient" in id ? board?.state.patient[id.patient] : undefined;
    const kept = "patient" in id ? keptPatient(incident, id.patient, recent) : alert && patientOf(alert);
    // An alert that was canceled as a mistake has no record left, but its notices still need following.
    const erased = board && "patient" in id && { ...newPatient(ERASED, ""), id: id.patient };
    const known = onBoard ?? (erased || kept);
    if (!known) return null;

    const isAbout = (entry: Entry) =>
      entry === alert || (entry.incident === incident && tagOf(entry) === known.tag);
    const unsent = queued.filter(isAbout);
    const catchingUp = accepted.filter((entry) => isAbout(entry) && entry.seq > (board?.seq ?? 0));
    const keyFacts = given?.rules("ems").alerts ?? recent?.key_facts;
    const patient = board ? known : withEntries(known, [...catchingUp, ...unsent], keyFacts);
    const about =
      given?.incident ??
      region?.incidents.find((one) => one.id === incident) ??
      recent?.alerts.find((one) => one.incident === incident);
    return {
      path: pathOf(id),
      incident,
      patient,
      drill: !!about?.drill,
      timezone: about?.timezone ?? Intl.DateTimeFormat().resolvedOptions().timeZone,
      keyFacts,
      board,
      notices: Object.values(board?.state.notice ?? {})
        .filter((notice) => notice.patient === patient.id && notice.kind !== "follow_up")
        .sort((a, b) => byTime(a.created_at, b.created_at) || Number(a.id) - Number(b.id)),
      unsent,
      catchingUp,
      offline:
        "overview" in down || !navigator.onLine || (noAnswer && queued.some(({ refused }) => !refused)),
      contact: (code) => contactFor(incident, code, hospitals, live, board),
    };
  };
}

const ERASED = { name: "", action: "patient.alert", fields: { at: "" } } as Entry;

/** The alerts that are under way: those in the queue, and those of these units on these incidents. */
export function useRunsUnderway(
  incidents: (number | null)[],
  unitOn: (board: Board) => string | undefined,
): Run[] {
  const build = useRunBuilder();
  const boards = useBoards(incidents);
  const unsent = queue.value.filter(isAlert).map(({ name, incident }) =>
    build(
      { unsent: name },
      boards.find(({ id }) => id === incident),
    ),
  );
  const sent = boards.flatMap((board) =>
    alertedBy(board.state, unitOn(board)).map(({ id }) => build({ incident: board.id, patient: id }, board)),
  );
  return [...unsent, ...sent].filter((run) => run !== null);
}
