// Where a patient can be sent, and how long it takes to get there.

import { useRef } from "preact/hooks";
import type { Schemas } from "../api/types";
import type { Board } from "../incident/board";
import { useFetched } from "../live/fetched";
import { byTime } from "../ui/format";
import { patientsOf } from "./patients";

export const ETA_MINUTES = [5, 10, 15, 20, 30, 45];

/** The hospitals for a patient, best first. `best` outlasts a lost signal, so that nothing is unchosen by that. */
export function useAdvice(board: Board, tag: string | undefined, version?: string) {
  const hospitals = useFetched<Schemas["Destinations"]>(
    tag ? `incidents/${board.id}/advice/?tag=${encodeURIComponent(tag)}` : null,
    version,
  )?.hospitals;
  const best = useRef<string | undefined>(undefined);
  best.current = hospitals?.[0]?.code ?? best.current;
  return { hospitals, best: best.current };
}

/** For a trip that Muster cannot work out: what the last crew to go there said, or else a usual time. */
export function likelyMinutes(board: Board, hospital: string | undefined): number {
  const [last] = patientsOf(board.state)
    .filter((patient) => patient.hospital === hospital && patient.departed_at && patient.eta)
    .sort((a, b) => byTime(b.departed_at, a.departed_at));
  const usualMs = (board.rules("ems").usual_transport_s ?? 900) * 1000;
  const took =
    (last?.eta && last.departed_at ? Date.parse(last.eta) - Date.parse(last.departed_at) : usualMs) / 60_000;
  return ETA_MINUTES.reduce((near, one) => (Math.abs(one - took) < Math.abs(near - took) ? one : near));
}
