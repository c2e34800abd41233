import type { Board } from "../incident/board";
import { byTime } from "../ui/format";
import { Icon } from "../ui/Icon";
import { Button } from "../ui/parts";
import { useAlarm } from "../ui/sound";

const MOST_SHOWN = 5;

/** What a hospital has been told and has not acknowledged. Those of a drill wait until no real one does. */
export function Notices({ boards }: { boards: Board[] }) {
  const waiting = boards
    .flatMap((board) => Object.values(board.state.notice).map((notice) => ({ board, notice })))
    .filter(({ notice }) => notice.status !== "acknowledged" && !notice.superseded && !notice.moot)
    .sort(
      (a, b) =>
        byTime(a.notice.created_at, b.notice.created_at) || a.notice.text.localeCompare(b.notice.text),
    );
  const loud = waiting.some(({ notice }) => !notice.quiet);
  useAlarm(loud, "notice");
  if (!waiting.length) return null;
  const drill = waiting.every(({ board }) => board.incident.drill);
  const first = waiting.filter(({ board }) => board.incident.drill === drill);
  const shown = first.slice(0, MOST_SHOWN);
  async function acknowledge(): Promise<void> {
    for (const { board, notice } of shown) await board.tap("notice.acknowledge", { id: notice.id });
  }
  return (
    <section class={`notices ${loud ? "loud" : ""}`} role="alert" aria-label="Notices">
      <Icon name="alarm" />
      <ul>
        {shown.map(({ board, notice }) => (
          <li key={notice.id}>
            {notice.text} {notice.message && board.state.message[notice.message]?.text}
          </li>
        ))}
        {first.length > shown.length && <li>and {first.length - shown.length} more</li>}
      </ul>
      {/* With other notices it is another button, so a tap never acknowledges one that has only just come. */}
      <Button key={shown.map(({ notice }) => notice.id).join()} size="big" onClick={acknowledge}>
        Acknowledge
      </Button>
    </section>
  );
}
