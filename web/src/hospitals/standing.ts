// Puts a hospital's status into words. Silence is never shown as open (P4).

import { plural } from "../ui/format";
import type { TagVariant } from "../ui/parts";
import type { HospitalStatus } from "./feed";

export type Diversion = HospitalStatus["diversions"][number];
export type Service = Diversion["service"];

export const SERVICES: Record<Service, string> = {
  ed: "Emergency department",
  trauma: "Trauma",
  stemi: "Cath lab",
  stroke: "Stroke and CT",
  burn: "Burn",
  pediatric: "Pediatric",
  obstetric: "Obstetric",
};

/** Each service as it is written in a sentence. */
export const spoken = (service: Service) => ({ ed: "ED", stemi: "STEMI" })[service as string] ?? service;

/** The diversions that have not run out. One ends on the screen even with no signal. */
export const diversionsNow = <D extends { until: string }>(
  { diversions }: { diversions: D[] },
  now: number,
) => diversions.filter(({ until }) => Date.parse(until) > now);

/** Such as "41 min", "2 h" or "3 days". */
export function span(ms: number): string {
  const minutes = Math.max(0, Math.floor(ms / 60_000));
  if (minutes < 120) return `${minutes} min`;
  return minutes < 48 * 60 ? `${Math.floor(minutes / 60)} h` : `${Math.floor(minutes / (24 * 60))} days`;
}

export interface Standing {
  label: string;
  variant: TagVariant;
}

/** One tag for the hospital. With `needed`, only a diversion of those services or of the whole ED counts. */
export function standingOf(
  hospital: HospitalStatus,
  live: boolean,
  now: number,
  needed?: Service[],
): Standing {
  const diverted = diversionsNow(hospital, now)
    .map(({ service }) => service)
    .filter((service) => service === "ed" || !needed || needed.includes(service));
  if (diverted.length) {
    const which = diverted.includes("ed") ? "" : ` ${diverted.map(spoken).join(", ")}`;
    return { label: `${live ? "Diverting" : "Was diverting"}${which}`, variant: "warning" };
  }
  if (!live) return { label: "Not live", variant: "plain" };
  return hospital.screen_on ? { label: "Open", variant: "done" } : { label: "No report", variant: "plain" };
}

/** Null while a screen is on there. */
export function silenceOf({ screen_on, screen_off_since }: HospitalStatus, now: number): string | null {
  if (screen_on) return null;
  return screen_off_since
    ? `No screen on for ${span(now - Date.parse(screen_off_since))}`
    : "No screen on yet";
}

/** Such as "1 inbound, none waiting" or "3 waiting, longest 41 min". */
export function trafficOf(
  { inbound, ambulances_waiting, longest_wait_since }: HospitalStatus,
  now: number,
): string {
  const coming = inbound ? `${inbound} inbound, ` : "";
  if (!longest_wait_since) return coming ? `${coming}none waiting` : "None inbound or waiting";
  const wait = span(now - Date.parse(longest_wait_since));
  return `${coming}${plural(ambulances_waiting, "ambulance")} waiting${ambulances_waiting > 1 ? ", longest" : ""} ${wait}`;
}

export const isPastTarget = ({ longest_wait_since, offload_target_minutes }: HospitalStatus, now: number) =>
  !!longest_wait_since && now - Date.parse(longest_wait_since) >= offload_target_minutes * 60_000;
