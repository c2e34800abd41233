// The emergency department's one screen, for an ordinary day and for a mass casualty alike.

import "../styles/hospital.css";
import { useLayoutEffect } from "preact/hooks";
import type { Me } from "../api/types";
import { OtherHospitals } from "../hospitals/OtherHospitals";
import { OurStatus } from "../hospitals/OurStatus";
import type { Board } from "../incident/board";
import { useNow } from "../live/clock";
import { TopBar } from "../shell/TopBar";
import { timeOfDay } from "../ui/format";
import { Button } from "../ui/parts";
import { wallOnScreen } from ".";
import { patientsOn, useArrivals, useOwnStatus } from "./arrivals";
import { IncidentPanel, needsPanel } from "./IncidentPanel";
import { Notices } from "./Notices";
import { Queue, tally } from "./Queue";
import { received, showReceived } from "./Received";

export { Notices };

export function Wall({ me }: { me: Me }) {
  const { boards, live } = useArrivals();
  useLayoutEffect(() => {
    wallOnScreen.set(true);
    return () => wallOnScreen.set(false);
  }, []);
  const all = patientsOn(boards ?? []);
  const incidents = (boards ?? []).filter(needsPanel).reverse();
  const busy = (board: Board) =>
    board.open || Object.values(board.state.patient).some(({ status }) => status === "en_route");
  // A drill never takes the place of a real incident's buttons.
  const first = incidents.filter((board) => busy(board) && !board.incident.drill);
  const panels = (some: Board[]) => some.map((board) => <IncidentPanel key={board.id} board={board} />);
  const rest = incidents.filter((board) => !first.includes(board));
  return (
    <>
      <TopBar
        title={me.hospital_name ?? "Hospital"}
        tools={
          <>
            <Button class="received-button" data-meaning="Received" onClick={showReceived}>
              Received: {tally(received(all))}
            </Button>
            <Clock />
          </>
        }
      />
      <Notices keepsPlace />
      <main class="wall">
        <Queue all={all} live={live} />
        {/* biome-ignore lint/a11y/noNoninteractiveTabindex: A keyboard must be able to scroll it. */}
        <div class="column" tabIndex={0}>
          {panels(first)}
          <OurStatus code={me.hospital ?? ""} />
          <OtherHospitals except={me.hospital ?? ""} />
          {/* People still walk in after a scene has closed. */}
          {panels([...rest.filter(busy), ...rest.filter((board) => !busy(board))])}
        </div>
      </main>
    </>
  );
}

const Clock = () => <time class="wall-clock">{timeOfDay(useNow(), useOwnStatus()?.timezone)}</time>;
