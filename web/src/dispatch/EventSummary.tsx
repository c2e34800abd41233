import type { Board } from "../incident/board";
import { offerForm } from "../incident/forms";
import { otherIncidents } from "../incident/forms/corrections";
import { showEvent } from "../scenes";
import { RaisedAlerts } from "../scenes/RaisedAlerts";
import { eventOf, standingAlerts, totalInWords } from "../scenes/totals";
import { plural } from "../ui/format";
import { Button, Row, Rows } from "../ui/parts";

/** How the address of a hospital's own alert begins. */
const UNKNOWN_PLACE = "Unknown place";

/** What an incident is a scene of, and what hospitals have reported of it themselves. */
export function EventSummary({ board }: { board: Board }) {
  const event = eventOf(board);
  const toCheck = board.state.event_patients.event_patients?.shared_tags.length;
  // Until it is joined to its call, the hospitals see two MCIs and the scene sees no walk-ins.
  const unplaced =
    board.open &&
    !event &&
    !board.units.length &&
    standingAlerts(board).length > 0 &&
    board.incident.address.startsWith(UNKNOWN_PLACE) &&
    otherIncidents(board).length > 0;
  return (
    <>
      <RaisedAlerts board={board} />
      {unplaced && (
        <Rows>
          <Row
            urgency="suggested"
            actions={
              <>
                <Button onClick={offerForm(board, "incident.merge")}>Merge</Button>
                <Button onClick={offerForm(board, "scene.link")}>Link</Button>
              </>
            }
          >
            Are they from an open call?
          </Row>
        </Rows>
      )}
      {event && (
        <Rows>
          <Row
            urgency={toCheck ? "due" : undefined}
            detail={!!toCheck && `${plural(toCheck, "tag")} to check with another scene`}
            actions={<Button onClick={() => showEvent(board)}>Scenes</Button>}
          >
            {event.name}, all {event.scenes.length} scenes: <strong>{totalInWords(event)}</strong>
          </Row>
        </Rows>
      )}
    </>
  );
}
