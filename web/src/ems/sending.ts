// The transport that is being put together on the board: a vehicle, its patients and its hospital.

import { useState } from "preact/hooks";
import type { Patient, Unit } from "../api/types";
import type { Board } from "../incident/board";
import { zoneOf } from "../incident/choices";
import { awaitsLabel } from "../incident/unsent/patients";
import { now } from "../live/clock";
import { lastKnown, withUnsent } from "./beds";
import { useAdvice } from "./destinations";
import { adviseLoad, firstFor } from "./loadAdvice";
import { waiting } from "./patients";

/** What has been tapped. Whatever is left out follows the advice. */
interface Tapped {
  unit: string;
  tags?: string[];
  hospital?: string;
}

export interface Sending {
  unit: Unit;
  patients: Patient[];
  hospital?: string;
  /** Why these patients, and why this hospital. */
  reasons: string[];
  toggle(patient: Patient): void;
  sendTo(hospital: string): void;
}

export function useSendingFromBoard(board: Board): [Sending | null, (unit: Unit | null) => void] {
  const [tapped, setTapped] = useState<Tapped | null>(null);
  const unit = board.working.find(({ id, status }) => id === tapped?.unit && status === "on_scene");
  // Once it has left, it must not come back selected.
  if (tapped && !unit) setTapped(null);
  const queue = waiting(board.state).filter((patient) => !awaitsLabel(patient));
  const scene = {
    queue,
    outOfReach: (area: string) => !!zoneOf(board, area),
    load: board.rules("ems").ambulance_load,
  };
  const picked = tapped?.tags && queue.filter(({ tag }) => tapped.tags?.includes(tag));
  const first = unit && (picked ? picked[0] : firstFor(unit.kind, scene));
  const beds = Object.values(board.state.hospital).map(({ remaining, diversions }) => [
    remaining,
    diversions,
  ]);
  const { hospitals } = useAdvice(board, first?.tag, JSON.stringify(beds));
  const select = (chosen: Unit | null) => setTapped(chosen && { ...tapped, unit: chosen.id });
  if (!tapped || !unit) return [null, select];

  const hospital = tapped.hospital ?? hospitals?.[0]?.code;
  const alerted = board.state.hospital[hospital ?? ""];
  const known = alerted && withUnsent(board, alerted);
  const advised = adviseLoad(unit.kind, scene, known?.remaining);
  const patients = picked ?? advised.patients;
  const tags = patients.map(({ tag }) => tag);
  const sending: Sending = {
    unit,
    patients,
    hospital,
    reasons: [
      picked ? "Your choice." : advised.reason,
      hospitals?.find(({ code }) => code === hospital)?.reason ??
        (known ? lastKnown(known, first, now()) : ""),
    ],
    toggle: ({ tag }) =>
      setTapped({ ...tapped, tags: tags.includes(tag) ? tags.filter((one) => one !== tag) : [...tags, tag] }),
    sendTo: (code) => setTapped({ ...tapped, hospital: code }),
  };
  return [sending, select];
}
