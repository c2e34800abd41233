// Shows the transport that is being put together. It lies over the counts, so that nothing moves.

import type { Board } from "../incident/board";
import { hospitalName } from "../incident/describeEntry";
import { plural } from "../ui/format";
import { Button } from "../ui/parts";
import { showLoad } from "./Load";
import type { Sending } from "./sending";

const MOST_TAGS = 4;

export function SendBar({ board, sending, done }: { board: Board; sending: Sending; done(): void }) {
  const { unit, patients, hospital, reasons } = sending;
  const tags = patients.map(({ tag }) => tag);
  const who = tags.length > MOST_TAGS ? plural(tags.length, "patient") : tags.join(", ");
  return (
    <section class="send-bar" aria-label={`Send ${unit.label}`}>
      <div aria-live="polite">
        <strong>
          {unit.label}
          {who && `: ${who}`}
          {hospital && ` to ${hospitalName(board.id, hospital)}`}
        </strong>
        <small>{reasons[0]}</small>
        <small>{reasons[1] || "Tap patients and a hospital to choose them."}</small>
      </div>
      <Button variant="quiet" icon="close" aria-label="Cancel" onClick={done} />
      <Button
        variant="primary"
        aria-label={`Load ${unit.label}`}
        data-meaning={`Load ${unit.label}: ${tags} ${hospital}`}
        onClick={() => showLoad(board, tags, { unit: unit.id, hospital, sent: done })}
      >
        Load
      </Button>
    </section>
  );
}
