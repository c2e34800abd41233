import type { Me } from "../api/types";
import { useBoards } from "../incident/board";
import { useNow } from "../live/clock";
import { overview } from "../live/overview";
import { useStore } from "../live/store";
import { TopBar } from "../shell/TopBar";
import { timeOfDay } from "../ui/format";
import { Empty, EmptyPage } from "../ui/parts";
import { Inbound } from "./Inbound";
import { IncidentPanel } from "./IncidentPanel";

export function HospitalScreen({ me }: { me: Me }) {
  const ids = useStore(overview)?.incidents.map(({ id }) => id) ?? [];
  const all = useBoards(ids).toReversed();
  const busy = all.filter(
    (board) => board.open || Object.values(board.state.patient).some(({ status }) => status === "en_route"),
  );
  // A drill never takes the place of a real incident's buttons.
  const panels = [...busy, ...all.filter((board) => !busy.includes(board))].sort(
    (a, b) => Number(busy.includes(b) && !b.incident.drill) - Number(busy.includes(a) && !a.incident.drill),
  );
  return (
    <>
      <TopBar title={me.hospital_name ?? "Hospital"} tools={<Clock timezone={all[0]?.incident.timezone} />} />
      {all.length ? (
        <main class="wall">
          <Inbound boards={all} />
          <div class="column">
            {!busy.length && <Empty icon="allClear">No incident is sending patients</Empty>}
            {/* People still walk in, and a diversion still needs ending, after a scene has closed. */}
            {panels.map((board) => (
              <IncidentPanel key={board.id} board={board} />
            ))}
          </div>
        </main>
      ) : (
        <IdleScreen />
      )}
    </>
  );
}

/** It keeps the time zone of the other times on the screen. */
const Clock = ({ timezone }: { timezone?: string }) => (
  <time class="wall-clock">{timeOfDay(useNow(), timezone)}</time>
);

function IdleScreen() {
  return (
    <EmptyPage icon="hospital" title="No incident is sending patients">
      <p>Leave this screen on. It sounds when EMS sends an alert or a patient.</p>
    </EmptyPage>
  );
}
