import type { Board } from "../incident/board";
import { Button } from "../ui/parts";

/** It goes to every member who is on duty and has not answered. */
export function PageButton({ board, agency }: { board: Board; agency: string }) {
  const callout = board.state.callout[agency];
  const paged = callout?.paged_at && callout.stage !== "over";
  return (
    <Button icon="phone" onClick={board.offer("callout.page", { agency })}>
      {!paged ? "Page" : callout.scope === "crews" ? "Page everyone" : "Page again"}
    </Button>
  );
}
