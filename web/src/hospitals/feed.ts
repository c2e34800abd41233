// The regional board. The device keeps the last list, since a crew with no signal needs the phone numbers.

import { useMemo } from "preact/hooks";
import type { Schemas } from "../api/types";
import { changesOf } from "../live/changes";
import { byTime, compareLabels } from "../ui/format";

export type HospitalStatus = Schemas["HospitalStatus"];
export type LateOffload = Schemas["LateOffload"];

export interface Hospitals {
  /** By name. Null until this device has had the list once. */
  hospitals: HospitalStatus[] | null;
  /** Longest wait first. Only dispatch and EMS supervisors are sent any. */
  lateOffloads: LateOffload[];
  /** If it is false, the list is the device's copy from `heard`, and must not be shown as current. */
  live: boolean;
  heard: number | null;
}

const useChanges = changesOf<{ hospital: HospitalStatus; late_offload: LateOffload }>("hospitals");

/** For dispatchers, responders and hospital staff. The server does not admit a guest. */
export function useHospitals(): Hospitals {
  const { rows, live, heard } = useChanges();
  const lists = useMemo(
    () => ({
      hospitals: rows && Object.values(rows.hospital ?? {}).sort((a, b) => compareLabels(a.name, b.name)),
      lateOffloads: Object.values(rows?.late_offload ?? {}).sort((a, b) => byTime(a.since, b.since)),
    }),
    [rows],
  );
  return { ...lists, live, heard };
}
