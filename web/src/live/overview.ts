import { get } from "../api/http";
import type { Me, Overview } from "../api/types";
import { rideWith } from "../shell/session";
import { getItem, itemNames, removeItem, setItem } from "../storage/items";
import { afterTouch } from "./afterTouch";
import { now, setServerTime } from "./clock";
import { personalStore } from "./leaving";
import { reportDown, reportOpening, reportUp } from "./outages";
import { connect } from "./socket";

export const overview = personalStore<Overview | null>(null);
export const incidentOnScreen = personalStore<number | null>(null);

let lastRestore: string | null | undefined;

export function followOverview(me: Me): () => void {
  overview.set(getItem<Overview>("overview"));
  let lastHeard = getItem<number>("overview-heard");
  let first = true;
  reportOpening("overview", lastHeard);
  const connection = connect<Partial<Overview> & { now: number }>({
    async prepare() {
      // A refused socket gives no reason. This does, if it is that the sign-in has lapsed.
      if (!first) await get("incidents/?nearby=true");
      first = false;
      return "overview/?nearby=true";
    },
    frame({ now: seconds, ...parts }) {
      setServerTime(seconds);
      lastHeard = now();
      setItem("overview-heard", lastHeard);
      reportUp("overview");
      if (Object.keys(parts).length) afterTouch(() => connection.isOpen() && show(parts, me));
    },
    down: () => reportDown("overview", lastHeard),
  });
  return () => {
    connection.close();
    reportUp("overview");
  };
}

function show(parts: Partial<Overview>, me: Me): void {
  // After a restore, every board that this device holds is of a log that no longer exists.
  const restored = lastRestore !== undefined && (parts.restored_at ?? lastRestore) !== lastRestore;
  const current = { ...overview.value, ...parts } as Overview;
  // Someone else's solo drill is not listed, so it raises no alarm here (S8).
  current.incidents = current.incidents.filter(({ solo_for }) => !solo_for || solo_for === me.username);
  lastRestore = current.restored_at;
  if (restored) location.reload();
  const crews = Object.entries(current.crews ?? {});
  rideWith(crews.find(([, riders]) => riders.some(({ username }) => username === me.username))?.[0]);
  overview.set(current);
  setItem("overview", current);
  const listed = new Set(current.incidents.map((incident) => `board/${incident.id}`));
  for (const name of itemNames("board/")) if (!listed.has(name)) removeItem(name);
}

/** The real incident that this person is on, or that their unit has been sent to. */
export function ownIncident(region: Overview | null, me: Me): number | null {
  return region?.riding[me.username] ?? region?.units.find(({ key }) => key === me.unit)?.incident ?? null;
}
