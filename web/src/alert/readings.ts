import type { Schemas } from "../api/types";

export type Readings = Record<string, number>;

/** What no patient could have, by the server's ranges. An alarming reading is never among them. */
export function doubtsAbout(readings: Readings, vitals: Schemas["Vital"][]): string[] {
  const doubts = vitals.flatMap(({ key, label, least, most }) => {
    const value = readings[key];
    return value !== undefined && (value < least || value > most)
      ? `${label} is ${value}, but it is always from ${least} to ${most}.`
      : [];
  });
  const { systolic, diastolic = 0 } = readings;
  if (systolic !== undefined && diastolic >= Math.max(systolic, 1))
    doubts.push(`The pressure is ${systolic}/${diastolic}, but diastolic is always below systolic.`);
  return doubts;
}
