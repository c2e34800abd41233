import { showHeldEntries, waitingFor } from "../command/HeldEntries";
import type { Board } from "../incident/board";
import { plural } from "../ui/format";
import { Button, Strip } from "../ui/parts";
import { Banner } from "./Banner";

/** For the former commander. The new one has an alarm in the due list. */
export function HeldAlarm({ board }: { board: Board }) {
  const mine = waitingFor(board).filter(({ author }) => author === board.me.username).length;
  if (!mine || !board.open || board.holds("incident")) return null;
  return (
    <Banner>
      <Strip
        variant="warning"
        role="alert"
        actions={<Button onClick={() => showHeldEntries(board)}>Review</Button>}
      >
        Command changed hands, so {plural(mine, "entry", "entries")} from this device{" "}
        {mine > 1 ? "were" : "was"} not applied.
      </Strip>
    </Banner>
  );
}
