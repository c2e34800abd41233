import { showHeldEntries, waitingFor } from "../command/HeldEntries";
import type { Board } from "../incident/board";
import { plural } from "../ui/format";
import { Button } from "../ui/parts";
import { Banner } from "./Banner";

/** For the former commander. The new one has an alarm in the due list. */
export function HeldAlarm({ board }: { board: Board }) {
  const mine = waitingFor(board).filter(({ author }) => author === board.me.username).length;
  if (!mine || !board.open || board.holds("incident")) return null;
  return (
    <Banner>
      <div class="strip warning" role="alert">
        <span>
          Command changed hands, so {plural(mine, "entry", "entries")} from this device{" "}
          {mine > 1 ? "were" : "was"} not applied.
        </span>
        <Button onClick={() => showHeldEntries(board)}>Review</Button>
      </div>
    </Banner>
  );
}
