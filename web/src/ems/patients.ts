import type { Patient, State } from "../api/types";
import { byTime } from "../ui/format";

const PRIORITY = ["red", null, "yellow", "green", "gray", "black"];

export const patientsOf = (state: State): Patient[] =>
  Object.values(state.patient).filter(({ status }) => status !== "merged");

/** By colour, then by how long they have waited. */
export const waiting = (state: State): Patient[] =>
  patientsOf(state)
    .filter(({ status }) => status === "on_scene")
    .sort(
      (a, b) => PRIORITY.indexOf(a.category) - PRIORITY.indexOf(b.category) || byTime(a.found_at, b.found_at),
    );

export function summary({ name, age, sex, mechanism, injuries, signs, treatment, burns }: Patient): string {
  const who = [age !== null && `${age} y`, sex].filter(Boolean).join(" ");
  return [name, who, mechanism, injuries, burns && "burns", signs, treatment].filter(Boolean).join(" · ");
}
