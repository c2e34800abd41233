import type { Board } from "../incident/board";
import { offerForm } from "../incident/forms";
import { Button, ButtonGrid, Empty } from "../ui/parts";
import { showLive } from "./LiveDialog";

export const showEvacuation = (board: Board) => showLive(board, "Evacuation", Evacuation);

function Evacuation({ board }: { board: Board }) {
  const order = board.evacuation;
  if (!order) return <Empty>The evacuation has been lifted.</Empty>;
  const evacuation = order.id;
  return (
    <>
      <p class="intro">
        {order.by} ordered it at {board.time(order.ordered_at)}. {order.reason}{" "}
        {order.outstanding.length ? "Tap each crew as it answers by radio." : "Every crew has acknowledged."}
      </p>
      <ButtonGrid>
        {board.drawn.map(({ id, label, status }) =>
          order.outstanding.includes(id) ? (
            <Button
              key={id}
              variant="caution"
              onClick={board.offer("evacuation.acknowledge", { unit: id, evacuation })}
            >
              {label} copied
            </Button>
          ) : (
            status === "on_scene" && <Empty key={id}>{label}: no answer owed</Empty>
          ),
        )}
      </ButtonGrid>
      <ButtonGrid>
        <Button onClick={offerForm(board, "evacuation.end", { evacuation })}>Lift…</Button>
      </ButtonGrid>
    </>
  );
}
