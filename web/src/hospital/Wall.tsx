// The emergency department's one screen, for an ordinary day and for a mass casualty alike.

import "../styles/hospital.css";
import { useLayoutEffect } from "preact/hooks";
import type { Me } from "../api/types";
import { OtherHospitals } from "../hospitals/OtherHospitals";
import { OurStatus } from "../hospitals/OurStatus";
import { useNow } from "../live/clock";
import { raiseMci } from "../scenes/raiseMci";
import { type EventTotal, eventTotals } from "../scenes/totals";
import { TopBar } from "../shell/TopBar";
import { timeOfDay } from "../ui/format";
import { Button } from "../ui/parts";
import { wallOnScreen } from ".";
import { patientsOn, useArrivals, useOwnStatus } from "./arrivals";
import { IncidentPanel, needsPanel } from "./IncidentPanel";
import { Notices } from "./Notices";
import { Queue, tally } from "./Queue";
import { received, showReceived } from "./Received";
import { UntoldTeams } from "./teams/UntoldTeams";

export { Notices };

export function Wall({ me }: { me: Me }) {
  const { boards, live } = useArrivals();
  useLayoutEffect(() => {
    wallOnScreen.set(true);
    return () => wallOnScreen.set(false);
  }, []);
  const all = patientsOn(boards ?? []);
  const incidents = eventTotals(boards ?? [])
    .filter((event) => event.boards.some(needsPanel))
    .reverse();
  const busy = (event: EventTotal) =>
    event.boards.some(
      ({ open, state }) => open || Object.values(state.patient).some(({ status }) => status === "en_route"),
    );
  // A drill never takes the place of a real incident's buttons.
  const first = incidents.filter((event) => busy(event) && !event.boards[0].incident.drill);
  const panels = (some: EventTotal[]) => some.map((event) => <IncidentPanel key={event.key} event={event} />);
  const rest = incidents.filter((event) => !first.includes(event));
  return (
    <>
      <TopBar
        title={me.hospital_name ?? "Hospital"}
        tools={
          <>
            <Button class="raise-button" icon="alarm" aria-label="Raise an MCI alert" onClick={raiseMci}>
              <span>
                <span class="wide">Raise an </span>MCI<span class="wide"> alert</span>
              </span>
            </Button>
            <Button class="received-button" data-meaning="Received" onClick={showReceived}>
              Received: {tally(received(all))}
            </Button>
            <Clock />
          </>
        }
      />
      <Notices keepsPlace />
      {boards?.map((board) => (
        <UntoldTeams key={board.id} board={board} />
      ))}
      <main class="wall">
        <Queue all={all} live={live} />
        {/* biome-ignore lint/a11y/noNoninteractiveTabindex: A keyboard must be able to scroll it. */}
        <div class="column" tabIndex={0}>
          {panels(first)}
          <OurStatus code={me.hospital ?? ""} />
          <OtherHospitals except={me.hospital ?? ""} />
          {/* People still walk in after a scene has closed. */}
          {panels([...rest.filter(busy), ...rest.filter((event) => !busy(event))])}
        </div>
      </main>
    </>
  );
}

const Clock = () => <time class="wall-clock">{timeOfDay(useNow(), useOwnStatus()?.timezone)}</time>;
