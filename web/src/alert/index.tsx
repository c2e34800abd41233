// What other screens use. The code behind it is fetched as soon as a crew signs in, ahead of any dead zone.

import { useEffect } from "preact/hooks";
import type { Me, Unit } from "../api/types";
import { type Board, WORKING } from "../incident/board";
import { overview } from "../live/overview";
import { Store, useStore } from "../live/store";
import { go } from "../shell/router";
import { TopBar } from "../shell/TopBar";
import { Button, Drill, EmptyPage } from "../ui/parts";
import { newAlertPath } from "./paths";
import { carriesPatients, mayAlert } from "./unit";

const code = new Store<typeof import("./parts") | "failed" | null>(null);

function useParts() {
  useEffect(() => {
    import("./parts").then(
      (parts) => code.set(parts),
      () => code.set("failed"),
    );
  }, []);
  const parts = useStore(code);
  return parts === "failed" ? null : parts;
}

export function AlertButton({ board }: { board?: Board }) {
  return (
    <Button variant="primary" size="big" icon="hospital" onClick={() => go(newAlertPath(board?.id))}>
      Alert a hospital <Drill on={!!board?.incident.drill} />
    </Button>
  );
}

export function AlertPage({ where }: { where: string }) {
  const parts = useParts();
  if (parts) return <parts.AlertPage where={where} />;
  return (
    <>
      <TopBar title="Alert a hospital" />
      <EmptyPage icon={code.value ? "offline" : "clock"} title={code.value ? "No connection" : "Loading"}>
        <p>If this screen does not open, call the hospital. Reload when the signal is back.</p>
      </EmptyPage>
    </>
  );
}

export function RecentAlerts() {
  const parts = useParts();
  return parts && <parts.RecentAlerts />;
}

function Watch() {
  const parts = useParts();
  return parts && <parts.AlertWatch />;
}

/** Tells a crew, on every page, of news about its alerts. */
export const AlertWatch = ({ me }: { me: Me }) => (mayAlert(me, useStore(overview)) ? <Watch /> : null);

function Underway({ board }: { board: Board }) {
  const parts = useParts();
  return parts && <parts.UnderwayOn board={board} />;
}

/** For the crew's screen of a call or a drill. */
export function AlertsOnCall({ board, unit }: { board: Board; unit: Unit }) {
  if (board.me.role !== "responder" || !carriesPatients(unit)) return null;
  return (
    <>
      {board.open && WORKING.includes(unit.status) && <AlertButton board={board} />}
      <Underway board={board} />
    </>
  );
}
