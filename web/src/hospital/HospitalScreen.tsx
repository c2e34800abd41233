import { useLayoutEffect, useState } from "preact/hooks";
import type { Me } from "../api/types";
import { type Board, useBoard } from "../incident/board";
import { useNow } from "../live/clock";
import { overview } from "../live/overview";
import { useStore } from "../live/store";
import { TopBar } from "../shell/TopBar";
import { useScreenAwake } from "../ui/device";
import { byTime, timeOfDay } from "../ui/format";
import { Button } from "../ui/parts";
import { soundBlocked, useAlarm, wakeSound } from "../ui/sound";
import { Inbound } from "./Inbound";
import { IncidentPanel } from "./IncidentPanel";

export function HospitalScreen({ me }: { me: Me }) {
  const ids = useStore(overview)?.incidents.map(({ id }) => id) ?? [];
  const [loaded, setLoaded] = useState<Record<number, Board>>({});
  const silent = useStore(soundBlocked);
  useScreenAwake(true);
  useLayoutEffect(wakeSound, []);
  const all = ids.flatMap((id) => loaded[id] ?? []);
  const busy = all.filter(
    (board) => board.open || Object.values(board.state.patient).some(({ status }) => status === "en_route"),
  );
  return (
    <>
      {ids.map((id) => (
        <Follow key={id} id={id} report={(board) => setLoaded((old) => ({ ...old, [id]: board }))} />
      ))}
      <TopBar title={me.hospital_name ?? "Hospital"} />
      {silent && (
        <Button look="strip warning huge" press={wakeSound}>
          SOUND IS OFF. Tap here, or alarms will be silent.
        </Button>
      )}
      <Alarm boards={all} />
      {busy.length ? (
        <main class="wall">
          <Inbound boards={all} />
          <div class="column">
            {busy.map((board) => (
              <IncidentPanel key={board.id} board={board} />
            ))}
          </div>
        </main>
      ) : (
        <Quiet />
      )}
    </>
  );
}

/** Keeps one incident's socket open, so that the screen can show all of them as one. */
function Follow({ id, report }: { id: number; report(board: Board): void }) {
  const { board } = useBoard(id);
  useLayoutEffect(() => void (board && report(board)), [board?.state]);
  return null;
}

function Alarm({ boards }: { boards: Board[] }) {
  const waiting = boards
    .flatMap((board) => Object.values(board.state.notice).map((notice) => ({ board, notice })))
    .filter(({ notice }) => notice.status !== "acknowledged" && !notice.superseded)
    .sort(
      (a, b) =>
        byTime(a.notice.created_at, b.notice.created_at) || a.notice.text.localeCompare(b.notice.text),
    );
  const loud = waiting.some(({ notice }) => !notice.quiet);
  useAlarm(loud, "notice");
  if (!waiting.length) return null;
  const shown = waiting.slice(0, 5);
  async function acknowledge(): Promise<void> {
    for (const { board, notice } of shown) await board.tap("notice.acknowledge", { id: notice.id });
  }
  return (
    <section class={`notices ${loud ? "loud" : ""}`} role="alert" aria-label="Notices">
      <ul>
        {shown.map(({ board, notice }) => (
          <li key={notice.id}>
            {notice.text} {notice.message && board.state.message[notice.message]?.text}
          </li>
        ))}
        {waiting.length > shown.length && <li>and {waiting.length - shown.length} more</li>}
      </ul>
      <Button look="big" press={acknowledge}>
        Acknowledge
      </Button>
    </section>
  );
}

function Quiet() {
  return (
    <main class="gate quiet">
      <p class="time">{timeOfDay(useNow())}</p>
      <h2>No incident is sending patients</h2>
      <p>Leave this screen on. It sounds when there is a notice.</p>
    </main>
  );
}
