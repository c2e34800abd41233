import type { Profile } from "../api/types";
import type { Board } from "../incident/board";
import { offeredHere } from "../incident/choices";
import { offerForm } from "../incident/forms";
import { useNow } from "../live/clock";
import { showMenu } from "../ui/dialog";
import { byTime, stopwatch } from "../ui/format";
import { Icon } from "../ui/Icon";
import { Button } from "../ui/parts";

export function Benchmarks({ board }: { board: Board }) {
  useNow();
  const [firstArrival] = board.units.map(({ arrived_at }) => arrived_at).sort(byTime);
  const elapsed = firstArrival && board.open ? board.elapsed(firstArrival) : 0;
  return (
    <section class="board-panel board-benchmarks" aria-label="Benchmarks">
      <header>
        <h2>Benchmarks</h2>
      </header>
      <div class="benchmarks">
        {offeredHere(board, board.rules().benchmarks).map((listed) => (
          <Benchmark key={listed.key} board={board} listed={listed} elapsed={elapsed} />
        ))}
      </div>
    </section>
  );
}

function Benchmark({
  board,
  listed,
  elapsed,
}: {
  board: Board;
  listed: Profile["benchmarks"][number];
  elapsed: number;
}) {
  const { key, title, due_s } = listed;
  const stamp = board.state.benchmark[key];
  const overdue = !stamp && due_s ? elapsed - due_s * 1000 : 0;
  const mark = board.offer("benchmark.mark", { key });
  // A second tap opens a menu, and so never takes a benchmark back by itself.
  function review(): void {
    const event = board.log.findLast(({ type, at }) => type === "benchmark.mark" && at === stamp?.at);
    showMenu(`${title} at ${board.time(stamp?.at ?? "")}`, [
      event && ["Correct the time", offerForm(board, "log.correct_time", { seq: event.seq })],
      ["It is not done", board.offer("benchmark.mark", { key, done: false })],
    ]);
  }
  return (
    <Button
      variant={stamp ? "done" : overdue > 0 ? "caution" : "plain"}
      class="benchmark"
      data-meaning={title}
      aria-pressed={!!stamp}
      disabled={!mark}
      onClick={stamp || !mark ? review : mark}
    >
      {title}
      {stamp && (
        <small>
          <Icon name={board.isNotSent(stamp) ? "offline" : "check"} /> {board.time(stamp.at)}
        </small>
      )}
      {overdue > 0 && <small class="timer">{stopwatch(overdue)} late</small>}
    </Button>
  );
}
