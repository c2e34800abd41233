// What other screens use. The code behind it is fetched as soon as a crew signs in, ahead of any dead zone.

import type { Me, Unit } from "../api/types";
import { type Board, WORKING } from "../incident/board";
import { overview } from "../live/overview";
import { useStore } from "../live/store";
import { go } from "../shell/router";
import { lazy } from "../ui/lazy";
import { Button, Drill } from "../ui/parts";
import { newAlertPath } from "./paths";
import { carriesPatients, mayAlert } from "./unit";

const parts = () => import("./parts");

export const AlertPage = lazy("Call the hospital. This screen", async () => (await parts()).AlertPage);
export const RecentAlerts = lazy("Your recent alerts", async () => (await parts()).RecentAlerts);
const UnderwayOn = lazy("Your alerts", async () => (await parts()).UnderwayOn);
const Watch = lazy("Hospital alerts", async () => (await parts()).AlertWatch);

export function AlertButton({ board }: { board?: Board }) {
  return (
    <Button variant="primary" size="big" icon="hospital" onClick={() => go(newAlertPath(board?.id))}>
      Alert a hospital <Drill on={!!board?.incident.drill} />
    </Button>
  );
}

/** Tells a crew, on every page, of news about its alerts. */
export const AlertWatch = ({ me }: { me: Me }) => (mayAlert(me, useStore(overview)) ? <Watch /> : null);

/** For the crew's screen of a call or a drill. */
export function AlertsOnCall({ board, unit }: { board: Board; unit: Unit }) {
  if (board.me.role !== "responder" || !carriesPatients(unit)) return null;
  return (
    <>
      {board.open && WORKING.includes(unit.status) && <AlertButton board={board} />}
      <UnderwayOn board={board} />
    </>
  );
}
