// One alert as its crew knows it: from the live board, or else from whatever this device has kept.

import type { Action, FieldsOf, Notice, Patient } from "../api/types";
import { useHospitals } from "../hospitals/feed";
import type { Diversion } from "../hospitals/standing";
import { send } from "../incident/actions";
import { type Board, useBoards } from "../incident/board";
import { hospitalName, unitLabel } from "../incident/describeEntry";
import { changeOnTheWay, etaFrom, type KeyFactLists } from "../incident/unsent/onTheWay";
import { blankPatient, detailsIn } from "../incident/unsent/patients";
import { outages } from "../live/outages";
import { overview } from "../live/overview";
import { delivered, type Entry, isAlert, queue, unanswered } from "../live/queue";
import { useStore } from "../live/store";
import { sentAlerts, tagOf } from "../live/unsentAlerts";
import { signedIn } from "../shell/session";
import { byTime } from "../ui/format";
import { showError } from "../ui/toasts";
import { alertPath, unsentAlertPath } from "./paths";
import { usePhoned } from "./phoned";
import { type Recent, useRecent } from "./recent";
import { alertedBy } from "./unit";

/** An alert that the server has, or the name of one that is still in the queue. */
export type RunId = { incident: number; patient: string } | { unsent: string };

export interface Contact {
  code: string;
  name: string;
  phone: string;
  /** Whether it is known, right now, that no screen is on there. */
  noScreen: boolean;
  diversions: Diversion[];
  /** When this person told them by phone that the patient is not coming. */
  calledOffAt?: number;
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
    ...blankPatient(alert.name, alert.name, at),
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

const sentFromHere = (incident: number, patient: string) =>
  sentAlerts().findLast((one) => one.incident === incident && one.patient === patient);

const noticesOf = (board: Board | undefined, patient: string) =>
  Object.values(board?.state.notice ?? {})
    .filter((notice) => notice.patient === patient && notice.kind !== "follow_up")
    .sort((a, b) => byTime(a.created_at, b.created_at) || Number(a.id) - Number(b.id));

/** `board` is given only if the patient is as that board shows them. */
type Found = { incident: number; known: Patient; board?: Board; alert?: Entry } | undefined;

function findUnsent(name: string): Found {
  const alert = queue.value.filter(isAlert).find((one) => one.name === name);
  return alert && { incident: alert.incident, known: patientOf(alert), alert };
}

/** On the board, or else in the list of recent alerts, or else from the alert as it was sent. */
function findSent(incident: number, id: string, board: Board | undefined, recent: Recent | null): Found {
  const sent = sentFromHere(incident, id);
  // A board from before the alert would show its patient as still on scene, or not at all.
  if (board && board.seq >= (sent?.seq ?? 0)) {
    // An alert that was canceled as a mistake has no record left, but its notices still need following.
    const [notice] = noticesOf(board, id);
    const known = board.state.patient[id] ?? (notice && blankPatient(id, "", notice.created_at));
    if (known) return { incident, known, board };
  }
  const listed = recent?.alerts.find((one) => one.incident === incident && one.patient.id === id);
  const known = listed?.patient ?? (sent && { ...patientOf(sent.alert), id, tag: sent.tag });
  return known && { incident, known };
}

/** Gives a function that builds a run. That gives null for an alert that this device knows nothing of. */
export function useRunBuilder(): (id: RunId, itsBoard?: Board) => Run | null {
  const queued = useStore(queue);
  const accepted = useStore(delivered);
  const region = useStore(overview);
  const down = "overview" in useStore(outages);
  const stalled = useStore(unanswered) && queued.some(({ refused }) => !refused);
  const { hospitals, live } = useHospitals();
  const recent = useRecent();
  const phoned = usePhoned();

  return (id, itsBoard) => {
    const found =
      "unsent" in id ? findUnsent(id.unsent) : findSent(id.incident, id.patient, itsBoard, recent);
    if (!found) return null;
    const { incident, known, board, alert } = found;
    const isAbout = (entry: Entry) =>
      entry === alert || (entry.incident === incident && tagOf(entry) === known.tag);
    const unsent = queued.filter(isAbout);
    const catchingUp = accepted.filter((entry) => isAbout(entry) && entry.seq > (board?.seq ?? 0));
    const keyFacts = itsBoard?.rules("ems").alerts ?? recent?.key_facts;
    const patient = board ? known : withEntries(known, [...catchingUp, ...unsent], keyFacts);
    const about =
      itsBoard?.incident ??
      region?.incidents.find((one) => one.id === incident) ??
      recent?.alerts.find((one) => one.incident === incident);
    const listed = (code: string | null) => hospitals?.find((one) => one.code === code);
    return {
      path: pathOf(id),
      incident,
      patient,
      drill: !!about?.drill,
      timezone:
        about?.timezone ??
        listed(patient.hospital)?.timezone ??
        Intl.DateTimeFormat().resolvedOptions().timeZone,
      keyFacts,
      board,
      notices: noticesOf(board, patient.id),
      unsent,
      catchingUp,
      offline: down || stalled || !navigator.onLine,
      contact: (code) => ({
        code: code ?? "",
        name: listed(code)?.name ?? hospitalName(incident, code),
        phone: (listed(code) ?? itsBoard?.state.hospital[code ?? ""])?.phone ?? "",
        noScreen: live && listed(code)?.screen_on === false,
        diversions: listed(code)?.diversions ?? [],
        calledOffAt: phoned[`${pathOf(id)}/${code}`],
      }),
    };
  };
}

/** The server may record an alert with no unit, and whoever sent it must still hear of it. */
const underwayOn = (board: Board, unit: string | undefined) => [
  ...alertedBy(board.state, unit),
  ...alertedBy(board.state, null).filter(({ id }) => sentFromHere(board.id, id)),
];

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
    underwayOn(board, unitOn(board)).map(({ id }) => build({ incident: board.id, patient: id }, board)),
  );
  return [...unsent, ...sent].filter((run) => run !== null);
}
