import type { Color, Fields, Given, Patient, Schemas, State } from "../api/types";
import { getItem } from "../storage/items";
import { byTime } from "../ui/format";

const PRIORITY = ["red", null, "yellow", "green", "gray", "black"];

export const patientsOf = (state: State): Patient[] =>
  Object.values(state.patient).filter(({ status }) => status !== "merged");

export const patientTagged = (state: State, tag: string | null | undefined): Patient | undefined =>
  patientsOf(state).find((patient) => patient.tag.toLowerCase() === tag?.toLowerCase());

/** The server gives an untagged patient a label, such as "Anchor 1", which must not be read as a tag. */
export const patientLabel = ({ tag, tagged }: Patient) => (tagged ? tag : `Untagged: ${tag}`);

/** By color, then by how long they have waited. */
export const waiting = (state: State): Patient[] =>
  patientsOf(state)
    .filter(({ status }) => status === "on_scene")
    .sort(
      (a, b) => PRIORITY.indexOf(a.category) - PRIORITY.indexOf(b.category) || byTime(a.found_at, b.found_at),
    );

export function summary({ name, age, sex, mechanism, injuries, signs, treatment, burns }: Patient): string {
  const who = [age !== null && `${age} y/o`, sex].filter(Boolean).join(" ");
  return [name, who, mechanism, injuries, burns && "burns", signs, treatment].filter(Boolean).join(" · ");
}

export const protocolsOf = (tables: Schemas["Tables"] | null, state: State | null) =>
  tables?.[state?.rules.ems?.profile.slow_breathing_is_red ? "slow_breathing_is_red" : "standard"] ?? {};

/** The color that an entry gives, or that its findings lead to. */
export function triageColor(
  state: State | null,
  { category, protocol, findings }: Given<"patient.triage">,
): Color | null {
  if (category || !protocol) return category ?? null;
  const table = protocolsOf(getItem("get/triage/"), state)[protocol];
  const answers: Fields = findings ?? {};
  let step = table?.first;
  for (let asked = table?.questions[step ?? ""]; asked; asked = table?.questions[step ?? ""]) {
    const found = answers[asked.finding];
    step = asked.answers.find(({ value }) => value === found)?.then;
  }
  return (step as Color | undefined) ?? null;
}

/** At the hospital's door, and still in the crew's care. */
export const isOffloading = ({ status, arrived_at }: Patient) => status === "en_route" && !!arrived_at;
