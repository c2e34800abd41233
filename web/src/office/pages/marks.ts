// What a tap on a sample's word does to its marks.

import type { Schemas } from "../../api/types";

export type Mark = Schemas["PageMark"];
export type PageField = Mark["field"];

export const FIELD_NAMES: Record<PageField, string> = {
  nature: "Nature",
  street: "Address",
  apartment: "Apartment",
  city: "City",
  place_name: "Place",
  cross_streets: "Cross streets",
  district: "District",
  number: "Call number",
  units: "Units",
  caller: "Caller",
  phone: "Callback",
  position: "GPS",
  lat: "Latitude",
  lon: "Longitude",
  notes: "Notes",
};

export const markAt = (marks: Mark[], at: number) =>
  marks.find(({ first, last }) => first <= at && at <= last);

/** A tap starts the field's mark, or stretches it to reach the word. A tap inside it ends it before that word. */
export function tapped(marks: Mark[], field: PageField, at: number, canMark: boolean[]): Mark[] {
  const own = marks.find((mark) => mark.field === field);
  const under = markAt(marks, at);
  const others = marks.filter((mark) => mark !== own && mark !== under);
  if (under && under.first < at) others.push({ ...under, last: canMark.lastIndexOf(true, at - 1) });
  else if (under && under !== own && at < under.last)
    others.push({ ...under, first: canMark.indexOf(true, at + 1) });
  if (under && under === own) return others;
  const first = Math.min(at, own?.first ?? at);
  const last = Math.max(at, own?.last ?? at);
  const crossesAnother = others.some((mark) => mark.first <= last && first <= mark.last);
  return [...others, crossesAnother ? { field, first: at, last: at } : { field, first, last }];
}
