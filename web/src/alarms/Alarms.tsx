// The one alarm service. It runs on every page, for every role.

import { useRef } from "preact/hooks";
import type { Me, Overview } from "../api/types";
import { CalloutAlarms } from "../callouts";
import { ParPrompt } from "../crew/ParPrompt";
import { HospitalNotices, wallOnScreen } from "../hospital";
import { type Board, useBoards, WORKING } from "../incident/board";
import { incidentOnScreen, overview, ownIncident } from "../live/overview";
import { useStore } from "../live/store";
import { RaisedAlarm } from "../scenes/RaisedAlarm";
import { path } from "../shell/router";
import { lazy } from "../ui/lazy";
import { Banner } from "./Banner";
import { CrewAlarms } from "./CrewAlarms";
import { DueAlarms } from "./DueAlarms";
import { Emergencies } from "./Emergencies";
import { HeldAlarm } from "./HeldAlarm";
import { ConnectionLost, Readiness } from "./Readiness";

const MailboxAlarms = lazy("A mailbox alarm", async () => (await import("./MailboxAlarms")).MailboxAlarms);

export function Alarms({ me }: { me: Me }) {
  const region = useStore(overview);
  const showing = useStore(incidentOnScreen);
  const where = useStore(path);
  const onWall = useStore(wallOnScreen);
  const own = ownIncident(region, me);
  // A unit that is released or canceled is on no incident, and its crew must still hear of that.
  const lastOwn = useRef(own);
  lastOwn.current =
    own ?? (region?.incidents.some(({ id }) => id === lastOwn.current) ? lastOwn.current : null);
  const boards = useBoards([showing, lastOwn.current, ...watched(region, me)]);

  const onScreen = boards.find(({ id }) => id === showing);
  const watchesAll = me.role === "dispatcher" || me.role === "hospital";
  const anyReal = !!region?.incidents.some(({ drill, status }) => !drill && status === "open");
  const workingReal = onScreen?.open ? !onScreen.incident.drill : own !== null || (watchesAll && anyReal);

  function reaches(board: Board): boolean {
    if (board === onScreen) return true;
    // A drill never breaks in on real work, or on a chief who is drilling alone.
    if (board.incident.drill && (workingReal || onScreen?.state.drill.drill?.on_radio)) return false;
    if (watchesAll || board.id === lastOwn.current || isOn(board)) return true;
    // A crew that is working one incident is not taken over by another's.
    return !onScreen?.open || onScreen.incident.drill;
  }

  return (
    <aside aria-label="Alarms">
      <Banner>{watchesAll && <ConnectionLost />}</Banner>
      {me.role === "hospital"
        ? !onWall && <HospitalNotices />
        : boards.filter(reaches).map((board) => (
            <div key={board.id}>
              <Emergencies board={board} />
              <DueAlarms board={board} />
              {/* The command board has its own tile for each crew's count. */}
              {!(board.inCharge && where === `/incidents/${board.id}/command`) && (
                <Banner>
                  <ParPrompt board={board} />
                </Banner>
              )}
              <HeldAlarm board={board} />
              <CrewAlarms board={board} />
            </div>
          ))}
      {/* A supervisor who is working another call must still hear of a real one. */}
      {boards.map(
        (board) => (!board.incident.drill || reaches(board)) && <RaisedAlarm key={board.id} board={board} />,
      )}
      {region?.incidents.some((one) => one.callouts?.length || one.aid_alarms?.length) && (
        <CalloutAlarms me={me} />
      )}
      {!!region?.mailbox_alarms?.length && <MailboxAlarms alarms={region.mailbox_alarms} me={me} />}
      <Readiness awake={watchesAll || own !== null || !!onScreen?.open} />
    </aside>
  );
}

/** The incidents that may have an alarm for this person, besides their own and the one on the screen. */
function watched(region: Overview | null, { role }: Me): number[] {
  const all = region?.incidents ?? [];
  const wanted = all.filter(({ status, drill, emergency, alarms, for_supervisor }) => {
    if (role === "hospital") return false; // Its notices have one socket for all incidents.
    if (role === "guest" || emergency) return true;
    // The overview does not say who is in a drill.
    return status === "open" && (alarms.length > 0 || for_supervisor || (drill && role !== "dispatcher"));
  });
  return wanted.map(({ id }) => id);
}

const isOn = (board: Board) => board.inCharge || (!!board.myUnit && WORKING.includes(board.myUnit.status));
