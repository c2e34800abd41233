// The unit's recent alerts. The device keeps the last answer, which also has what the keypads need offline.

import { useEffect } from "preact/hooks";
import { get } from "../api/http";
import type { Patient, Schemas } from "../api/types";
import { afterTouch } from "../live/afterTouch";
import { outages } from "../live/outages";
import { Store, useStore } from "../live/store";
import { getItem, setItem } from "../storage/items";
import type { AlertUnit } from "./unit";

// An outcome comes after the call has closed, when no socket is following it.
const REFRESH_MS = 60_000;
const OUTCOMES_KEPT = 100;

export type Recent = Schemas["RecentAlerts"];

const changes = new Store(0);
let asked = 0;

function keep(name: string, value: unknown): void {
  setItem(name, value);
  changes.set(changes.value + 1);
}

export function useRecent(): Recent | null {
  useStore(changes);
  return getItem<Recent>("recent-alerts");
}

export function refreshRecent(unit: string | undefined): void {
  const turn = ++asked;
  get<Recent>(`alerts/${unit ? `?unit=${encodeURIComponent(unit)}` : ""}`).then(
    (recent) =>
      afterTouch(() => turn === asked && keep("recent-alerts", unit ? recent : { ...recent, alerts: [] })),
    () => {},
  );
}

/** Fetches the list again whenever it may have changed. `version` is anything else that says so. */
export function useRefreshing(unit: AlertUnit | undefined, version: unknown): void {
  const offline = "overview" in useStore(outages);
  useEffect(() => {
    if (offline) return;
    const refresh = () => document.hidden || refreshRecent(unit?.key);
    refreshRecent(unit?.key);
    const timer = setInterval(refresh, REFRESH_MS);
    document.addEventListener("visibilitychange", refresh);
    return () => {
      clearInterval(timer);
      document.removeEventListener("visibilitychange", refresh);
    };
  }, [unit?.key, unit?.incident, offline, version]);
}

const readOutcomes = () => getItem<string[]>("outcomes-read") ?? [];

export const hasNewOutcome = ({ outcome }: Patient) => !!outcome && !readOutcomes().includes(outcome.id);

export function markOutcomeRead(patient: Patient): void {
  if (hasNewOutcome(patient))
    keep("outcomes-read", [...readOutcomes(), patient.outcome?.id].slice(-OUTCOMES_KEPT));
}
