import type { Board } from "../incident/board";
import { offerForm } from "../incident/forms";
import { Button, Tag } from "../ui/parts";

export const policeSeatIsEmpty = (board: Board) => !!board.state.due.police_seat?.prompts.length;

/** The empty seat, drawn among those who command until somebody fills it. */
export function PoliceSeat({ board }: { board: Board }) {
  if (!policeSeatIsEmpty(board)) return null;
  const fill = offerForm(board, "unified.seat_police");
  return fill ? (
    <Button icon="police" variant="caution" class="board-seat" onClick={fill}>
      Police seat: empty
    </Button>
  ) : (
    <Tag variant="warning">Police seat: empty</Tag>
  );
}
