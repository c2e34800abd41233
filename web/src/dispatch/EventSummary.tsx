import type { Board } from "../incident/board";
import { showEvent } from "../scenes";
import { RaisedAlerts } from "../scenes/RaisedAlerts";
import { eventOf, totalInWords } from "../scenes/totals";
import { plural } from "../ui/format";
import { Button, Row, Rows } from "../ui/parts";

/** What an incident is a scene of, and what hospitals have reported of it themselves. */
export function EventSummary({ board }: { board: Board }) {
  const event = eventOf(board);
  const toCheck = board.state.event_patients.event_patients?.shared_tags.length;
  return (
    <>
      <RaisedAlerts board={board} />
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
