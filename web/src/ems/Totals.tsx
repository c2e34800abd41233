import type { Patient } from "../api/types";
import { type Board, useBoard } from "../incident/board";
import { offerForm } from "../incident/forms";
import { estimateTitle } from "../incident/forms/medical";
import { EventLine, showEvent } from "../scenes";
import { eventOf } from "../scenes/totals";
import { Dialog, showDialog } from "../ui/dialog";
import { dotted } from "../ui/format";
import { COLORS } from "../ui/labels";
import { Button, ButtonGrid, ColorCount } from "../ui/parts";
import { Counts, Estimate, NotSentNote } from "./Counts";
import { isOffloading, patientsOf } from "./patients";

function LiveCounts({ id }: { id: number }) {
  const { board } = useBoard(id);
  return (
    <Dialog title="Patients by color and place">
      {board && <Counts board={board} />}
      {board && eventOf(board) && (
        <ButtonGrid>
          <Button onClick={() => showEvent(board)}>All scenes</Button>
        </ButtonGrid>
      )}
    </Dialog>
  );
}

/** Every patient of the incident, in a strip. A tap opens the whole table. */
export function Totals({ board }: { board: Board }) {
  const patients = patientsOf(board.state);
  const count = (wanted: (patient: Patient) => boolean) => patients.filter(wanted).length;
  const some = (number: number, words: string) => number > 0 && `${number} ${words}`;
  const places = dotted(
    `${patients.length} in all`,
    `${count(({ status }) => status === "on_scene")} on scene`,
    some(
      count((one) => one.status === "en_route" && !isOffloading(one)),
      "en route",
    ),
    some(count(isOffloading), "waiting to offload"),
    some(
      count(({ status }) => status === "received"),
      "received",
    ),
    some(
      count(({ status }) => status === "refused"),
      "refused",
    ),
    some(
      count(({ status }) => status === "deceased"),
      "deceased",
    ),
  );
  return (
    <section class="panel totals" aria-label="Patients">
      <Button
        class="totals-counts"
        data-meaning="All counts"
        onClick={() => showDialog(<LiveCounts id={board.id} />)}
      >
        <span class="color-counts">
          {COLORS.map((color, index) => {
            const number = count(({ category }) => category === color);
            return (index < 3 || number > 0) && <ColorCount key={color} color={color} count={number} />;
          })}
        </span>
        <small>{places}</small>
      </Button>
      {board.open && (
        <Button
          variant={board.state.estimate.estimate ? "plain" : "primary"}
          onClick={offerForm(board, "casualties.estimate")}
        >
          {estimateTitle(board)}
        </Button>
      )}
      <Estimate board={board} />
      <EventLine board={board} />
      <NotSentNote board={board} />
    </section>
  );
}
