// All of a hospital's incidents, from one socket. Each becomes an ordinary board, so actions work as anywhere.

import { useMemo } from "preact/hooks";
import type { LogEvent, Patient, Schemas, State } from "../api/types";
import { patientsOf } from "../ems/patients";
import { useHospitals } from "../hospitals/feed";
import { type Board, boardOf } from "../incident/board";
import { changesOf, type RowsOf } from "../live/changes";
import { delivered, queue } from "../live/queue";
import { useStore } from "../live/store";
import { signedIn } from "../shell/session";

/** The other kinds are entities, with the id `INCIDENT/ID`. */
interface Kinds {
  head: { seq: number; log: LogEvent[] };
  permissions: Schemas["Permissions"];
  kinds: { names: string[] };
}

export interface Listed {
  board: Board;
  patient: Patient;
}

const useRows = changesOf<Kinds>("arrivals");

function boardsOf({ head = {}, permissions = {}, kinds, ...entities }: RowsOf<Kinds>): Board[] {
  const empty = () => Object.fromEntries((kinds?.all?.names ?? []).map((kind) => [kind, {}]));
  const states = new Map<string, Record<string, Record<string, unknown>>>();
  for (const id of Object.keys(head)) states.set(id, empty());
  for (const [kind, rows] of Object.entries<Record<string, { id: string }>>(entities))
    for (const [key, entity] of Object.entries(rows)) {
      const ofKind = states.get(key.slice(0, key.indexOf("/")))?.[kind];
      if (ofKind) ofKind[entity.id] = entity;
    }
  return Object.entries(head).flatMap(([id, { seq, log }]) => {
    const state = states.get(id) as unknown as State;
    return boardOf(Number(id), { seq, log, state, permissions: permissions[id] }) ?? [];
  });
}

/** The boards, oldest first. They are null until this device has had them once. */
export function useArrivals(): { boards: Board[] | null; live: boolean } {
  const { rows, live } = useRows();
  const boards = useMemo(() => rows && boardsOf(rows), [rows, useStore(queue), useStore(delivered)]);
  return { boards, live };
}

export const patientsOn = (boards: Board[]): Listed[] =>
  boards.flatMap((board) => patientsOf(board.state).map((patient) => ({ board, patient })));

/** The patient as they are now, wherever a merge has taken them. Undefined once they are not ours. */
export const useListed = (id: string) =>
  patientsOn(useArrivals().boards ?? []).find(({ patient }) => patient.id === id);

export const drillsLast = (a: { board: Board }, b: { board: Board }) =>
  Number(a.board.incident.drill) - Number(b.board.incident.drill);

/** This hospital's row of the regional board, which has its settings. */
export const useOwnStatus = () =>
  useHospitals().hospitals?.find(({ code }) => code === signedIn().me.hospital);
