// The screen on a station's wall. Nobody touches it, so everything on it must be true without a tap.

import { useEffect, useLayoutEffect, useRef, useState } from "preact/hooks";
import { Readiness } from "../alarms/Readiness";
import { get } from "../api/http";
import type { Schemas } from "../api/types";
import { msSince, setServerTime, useNow } from "../live/clock";
import { connect } from "../live/socket";
import { go, path } from "../shell/router";
import { classes, dotted, numberOf, plural, stopwatch, timeAgo, timeOfDay } from "../ui/format";
import { Icon } from "../ui/Icon";
import { INCIDENT_ICONS, INCIDENT_TYPES } from "../ui/labels";
import { Drill, LinkButton, Strip } from "../ui/parts";
import { chime, useAlarm } from "../ui/sound";
import { countsOf, having, type Member, OTHERS, qualificationsOf, TURNOUTS } from "./turnout";
import { StageTag } from "./WhoIsComing";
import "../styles/station.css";

type Wall = Schemas["StationWall"];
type Call = Schemas["StationCall"];

const BRIEF_OUTAGE_MS = 3000;
const SOUNDS_FOR_MS = 30_000;
// A call that came while the screen was cut off still sounds, unless it is older than this.
const NEWS_FOR_MS = 5 * 60_000;
const MOST_CALLS = 3;

function useWall(): { wall: Wall | null; lost: boolean } {
  const [wall, setWall] = useState<Wall | null>(null);
  const [live, setLive] = useState(false);
  const [lost, setLost] = useState(false);
  useLayoutEffect(() => {
    const connection = connect<Partial<Wall> & { now: number }>({
      // A refused socket gives no reason. The request does, if it is that the display was revoked.
      prepare: () => get("station/").then(() => "station/"),
      frame({ now, ...parts }) {
        setServerTime(now);
        setLive(true);
        if (Object.keys(parts).length) setWall((last) => ({ ...last, ...parts }) as Wall);
      },
      down: () => setLive(false),
    });
    return connection.close;
  }, []);
  useEffect(() => {
    if (live) return setLost(false);
    const timer = setTimeout(setLost, BRIEF_OUTAGE_MS, true);
    return () => clearTimeout(timer);
  }, [live]);
  useEffect(() => void (lost && chime()), [lost]);
  return { wall, lost };
}

/** Each dispatch, page and new address sounds for half a minute, since nobody may be there to silence it. */
function useTones(calls: Call[], now: number): void {
  const firstSeen = useRef(new Map<string, number>()).current;
  const sounding = calls.filter(({ id, alerted_at, address, over }) => {
    const key = `${id} ${alerted_at} ${address}`;
    if (!firstSeen.has(key)) firstSeen.set(key, msSince(alerted_at) < NEWS_FOR_MS ? now : 0);
    return !over && now - (firstSeen.get(key) ?? 0) < SOUNDS_FOR_MS;
  });
  useAlarm(sounding.length > 0, "notice");
}

/** Unless it is `paired`, a person has opened it, and their own session raises its alarms. */
export function StationWall({ paired }: { paired?: boolean }) {
  const now = useNow();
  const { wall, lost } = useWall();
  const calls = wall?.calls ?? [];
  const underWay = calls.filter(({ over }) => !over);
  useTones(calls, now);
  useLayoutEffect(() => void (path.value !== "/station" && go("/station", true)), []);
  return (
    <main class={classes("station", lost && "is-lost")}>
      <header>
        {!paired && <LinkButton to="/" icon="back" variant="quiet" aria-label="Leave the station display" />}
        <h1>{wall?.agency_name ?? "Station display"}</h1>
        {wall && <time>{timeOfDay(now, wall.timezone)}</time>}
      </header>
      {lost && (
        <Strip variant="alarm" huge role="alert">
          NO CONNECTION. This screen gets no calls. Use the pager and the radio.
        </Strip>
      )}
      {wall?.delayed && !lost && (
        <Strip variant="warning" role="alert">
          Pages are delayed. Use the pager and the radio.
        </Strip>
      )}
      {wall && !calls.length && !lost && <Idle wall={wall} />}
      {wall &&
        calls
          .slice(0, MOST_CALLS)
          .map((call) => (
            <WallCall
              key={call.id}
              call={call}
              zone={wall.timezone}
              alone={!call.over && underWay.length === 1}
            />
          ))}
      {calls.length > MOST_CALLS && (
        <p class="station-more">
          Also:{" "}
          {calls
            .slice(MOST_CALLS)
            .map(({ address, over }) => `${address}${over ? " (over)" : ""}`)
            .join("; ")}
        </p>
      )}
      {paired && <Readiness awake />}
    </main>
  );
}

function Idle({ wall: { on_duty, off_duty } }: { wall: Wall }) {
  const unreachable = on_duty.filter(({ reachable }) => !reachable).length;
  return (
    <section class="station-idle" aria-label="No calls">
      <h2>
        <Icon name="allClear" /> No calls
      </h2>
      <h3>
        {dotted(
          `${on_duty.length} on duty`,
          unreachable > 0 && `${unreachable} cannot be paged`,
          off_duty > 0 && `${off_duty} off duty`,
        )}
      </h3>
      <ul class="station-people">
        {on_duty.map((one, index) => (
          <li key={index}>
            <b>{one.name}</b>{" "}
            <small>{dotted(qualificationsOf(one), !one.reachable && "cannot be paged")}</small>
          </li>
        ))}
      </ul>
    </section>
  );
}

const statusOf = ({ status, responding }: Schemas["StationUnit"]) =>
  status === "dispatched" ? (responding ? "en route" : "dispatched") : status.replace("_", " ");

function WallCall({ call, zone, alone }: { call: Call; zone: string; alone: boolean }) {
  const { type, address, over, callout, members } = call;
  return (
    <section class={classes("station-call", over && "is-over", alone && "is-alone")} aria-label={address}>
      <div>
        <p class="station-type">
          <Icon name={INCIDENT_ICONS[type]} /> <Drill on={call.drill} />{" "}
          {dotted(INCIDENT_TYPES[type], call.nature)}
        </p>
        <h2>{address}</h2>
        {call.cross_streets && <p>Cross streets: {call.cross_streets}</p>}
        <p>{call.units.map((unit) => `${unit.label} ${statusOf(unit)}`).join(" · ")}</p>
        <small>
          {dotted(
            numberOf(call),
            timeOfDay(call.opened_at, zone),
            !over && `${stopwatch(msSince(call.opened_at))} ago`,
          )}
        </small>
      </div>
      {over ? (
        <p class="station-over">This call is over. Do not respond.</p>
      ) : (
        <div class="station-turnout">
          <Coming members={members} turnout="station" />
          <Coming members={members} turnout="scene" />
          <p>
            {callout && <StageTag callout={callout} />}{" "}
            {dotted(countsOf(members, ...OTHERS), !callout?.paged_at && "Muster has paged nobody")}
          </p>
        </div>
      )}
    </section>
  );
}

function Coming({ members, turnout }: { members: Member[]; turnout: "station" | "scene" }) {
  const coming = having(members, turnout);
  return (
    <section aria-label={TURNOUTS[turnout]}>
      <h3>
        {TURNOUTS[turnout]}: {coming.length ? plural(coming.length, "person", "people") : "nobody yet"}
      </h3>
      <ul class="station-people">
        {coming.map((one) => (
          <li key={one.id}>
            <b>{one.name}</b>{" "}
            <small>
              {dotted(qualificationsOf(one), one.answered_at && timeAgo(msSince(one.answered_at)))}
            </small>
          </li>
        ))}
      </ul>
    </section>
  );
}
