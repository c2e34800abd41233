import type { Color } from "../api/types";
import type { Board } from "../incident/board";
import { openForm } from "../incident/forms";
import { closeDialog, Dialog, showDialog } from "../ui/dialog";
import { Button, ButtonGrid, ColorButton } from "../ui/parts";
import { showError, toast } from "../ui/toasts";

const WALK_IN_COLORS: Color[] = ["red", "yellow", "green", "black"];

/** Records someone who came by themselves, or by police car. The color is the second and last tap. */
export function walkIn(board: Board, from: string): void {
  function record(category: Color): void {
    closeDialog();
    // `act`, because `tap` would take a second walk-in of one color for a double tap.
    board.act("patient.receive", { category, untagged: true, walk_in: true }).then((done) => {
      // This also takes down the last walk-in's label and Undo, which would be read as this one's.
      if (!done)
        toast({ text: `The ${category} walk-in is not sent yet, and has no label.`, tone: "warning" });
    }, showError);
  }
  showDialog(
    <Dialog title={`${board.incident.drill ? "DRILL: " : ""}Walk-in from ${from}`}>
      <div class="walk-in">
        {WALK_IN_COLORS.map((color) => (
          <ColorButton key={color} color={color} onClick={() => record(color)} />
        ))}
        <ButtonGrid>
          <Button onClick={() => openForm(board, "patient.receive")}>They have a tag, or a name</Button>
        </ButtonGrid>
      </div>
    </Dialog>,
  );
}
