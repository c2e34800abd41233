// Which patients a vehicle should take next. It is worked out on the device, so it needs no signal.

import type { Color, Hospital, Patient, Profile, Unit } from "../api/types";
import { plural } from "../ui/format";

const OLDEST_CHILD = 14;
const BUS_SEATS = 20;
const TAKES: Partial<Record<Unit["kind"], (Color | null)[]>> = {
  bus: ["green"],
  helicopter: ["red", null, "yellow"],
};

export interface Scene {
  /** Most urgent first. */
  queue: Patient[];
  /** Whether a place is in the warm or the hot zone, where no ambulance goes. */
  outOfReach(area: string): boolean;
  /** A board that an earlier release kept has none. */
  load?: Profile["ambulance_load"];
}

const takes = (kind: Unit["kind"], { category }: Patient) =>
  TAKES[kind]?.includes(category) ?? category !== "black";

/** The patient whom the hospital is chosen for. */
export const firstFor = (kind: Unit["kind"], { queue, outOfReach }: Scene): Patient | undefined =>
  queue.find((patient) => takes(kind, patient) && !outOfReach(patient.area));

const isChild = ({ age, assessments }: Patient) =>
  age == null ? assessments.some(({ method }) => method === "jumpstart") : age <= OLDEST_CHILD;

/** Whether the hospital that is best for one is best for the other, and one stop collects both. */
const ridesWith = (a: Patient, b: Patient) =>
  a.category === b.category && a.area === b.area && isChild(a) === isChild(b) && !a.burns === !b.burns;

/** Nobody is added to the first patient beyond the beds that the hospital is known to have. */
export function adviseLoad(
  kind: Unit["kind"],
  scene: Scene,
  beds?: Hospital["remaining"],
): { patients: Patient[]; reason: string } {
  const first = firstFor(kind, scene);
  const stranded = scene.queue
    .slice(0, first && scene.queue.indexOf(first))
    .filter((patient) => takes(kind, patient));
  const note = stranded.length
    ? `${plural(stranded.length, "patient")} must first be brought out of the warm or hot zone.`
    : "";
  if (!first) return { patients: [], reason: note || "Nobody who is waiting suits this vehicle." };
  const color = first.category;
  let room = 1;
  if (kind !== "helicopter" && (color === "red" || color === "yellow" || color === "green"))
    room = Math.min(kind === "bus" ? BUS_SEATS : (scene.load?.[color] ?? 1), beds?.[color] ?? BUS_SEATS);
  const patients = scene.queue.filter((patient) => ridesWith(first, patient)).slice(0, Math.max(1, room));
  const where = first.area && `, at ${first.area}`;
  return { patients, reason: `Longest-waiting ${color ?? "untriaged"}${where}. ${note}`.trim() };
}
