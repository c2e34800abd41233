// An unsent alert has no tag yet, and may have no incident. Whatever is recorded about its patient carries
// the alert's name in place of a tag, and waits until the server has said who that is.

import type { Schemas } from "../api/types";
import { getItem, setItem } from "../storage/items";
import type { Entry } from "./queue";

type Alert = Entry<"patient.alert">;
export type AlertIds = Omit<Schemas["AlertSent"], "at" | "warnings">;
export type SentAlert = AlertIds & { alert: Alert };

/** The incident of an alert that leaves it to the server to find the unit's call, or to open one. */
export const NO_INCIDENT = 0;
export const OVERDUE =
  "This alert has waited so long that the patient is probably at the hospital. Sending it now may alarm the staff.";

const KEPT = 20;
const USUAL_ETA_MINUTES = 15;
const GRACE_MS = 10 * 60_000;

export const tagOf = ({ fields }: Entry) => ("tag" in fields ? fields.tag : undefined);
export const isStandIn = (tag?: string | null) => !!tag && /^queue\/\d{8}-/.test(tag);
export const followersOf = <E extends Entry>(name: string, entries: E[]) =>
  entries.filter((entry) => tagOf(entry) === name);

/** The latest alerts that were sent from this device, oldest first. */
export const sentAlerts = () => getItem<SentAlert[]>("sent-alerts") ?? [];
export const sentAlert = (name?: string | null) => sentAlerts().find(({ alert }) => alert.name === name);

export function noteSent(alert: Alert, sent: AlertIds): void {
  setItem("sent-alerts", [...sentAlerts().slice(1 - KEPT), { ...sent, alert }]);
}

/** Whether the run is over, or its latest ETA is long past, so that the alert would be a false alarm. */
export function isOverdue(alert: Alert, entries: Entry[], now: number): boolean {
  let due = 0;
  for (const { action, fields } of [alert, ...followersOf(alert.name, entries)]) {
    if (action === "patient.hand_over") return true;
    if (action === "patient.alert" || action === "patient.eta" || action === "patient.redirect")
      due = Date.parse(fields.at) + (fields.eta_minutes ?? USUAL_ETA_MINUTES) * 60_000;
  }
  return now > due + GRACE_MS;
}
