import type { Color, Schemas } from "../api/types";
import { type Board, useBoard } from "../incident/board";
import { offerForm } from "../incident/forms";
import { Dialog } from "../ui/dialog";
import { dotted, humanize, plural } from "../ui/format";
import { COLORS } from "../ui/labels";
import { Button, ButtonGrid, ButtonRow, ColorTag, Empty, Row, Rows } from "../ui/parts";
import { ask } from "../ui/question";
import { showError } from "../ui/toasts";
import { EventCount } from "./EventCount";
import { linkForm } from "./forms";
import { eventOf } from "./totals";

const addressOf = (board: Board, id: number) =>
  eventOf(board)?.scenes.find(({ incident }) => incident === id)?.address ?? "another scene";

/** The whole event, as one of its scenes sees it. */
export function EventDialog({ id }: { id: number }) {
  const { board } = useBoard(id);
  const event = board && eventOf(board);
  const tagged = board?.state.event_patients.event_patients;
  if (!board) return null;
  if (!event)
    return (
      <Dialog title="Scenes">
        <Empty>This incident is not a scene of an event now.</Empty>
      </Dialog>
    );
  const atScene = (incident: number) => tagged?.scenes.find((scene) => scene.incident === incident);
  const unlink = () =>
    ask(`${board.name} leaves ${event.name}. The hospitals get each count on its own.`, "Unlink this scene")
      .then(() => board.act("scene.unlink", {}))
      .catch(showError);
  return (
    <Dialog title={`${board.incident.drill ? "DRILL: " : ""}${event.name}`}>
      <div class="event-dialog">
        {tagged && <SharedTags board={board} pairs={tagged.shared_tags} />}
        <EventCount
          event={event}
          note={({ incident }) =>
            dotted(
              tagged && `${atScene(incident)?.patients} recorded, ${atScene(incident)?.waiting} waiting`,
              incident === id && "this scene",
            )
          }
        />
        {tagged && <Tagged board={board} tagged={tagged} />}
        <ButtonGrid>
          <Button onClick={offerForm(board, "scene.open")}>Open another scene</Button>
          <Button onClick={board.may("scene.link") ? () => linkForm(board).show(board) : undefined}>
            Link another incident
          </Button>
          <Button onClick={offerForm(board, "scene.rename_event")}>Rename the event</Button>
          <Button onClick={board.may("scene.unlink") ? unlink : undefined}>Unlink this scene</Button>
        </ButtonGrid>
      </div>
    </Dialog>
  );
}

/** These are never added to the MCI count, which already allows for them (T6). */
function Tagged({ board, tagged }: { board: Board; tagged: Schemas["EventPatientsEntity"] }) {
  const colors = [...COLORS, "untriaged" as Color].filter((color) => tagged.colors[color]);
  return (
    <section>
      <h3>Patients recorded, at all scenes</h3>
      <p>
        <strong>{plural(tagged.patients, "patient")}</strong>
        {colors.length > 0 && `: ${colors.map((color) => `${tagged.colors[color]} ${color}`).join(", ")}`}.
        {tagged.in_doubt > 0 && ` ${tagged.in_doubt} may be counted twice.`}
      </p>
      <Rows>
        {tagged.moved.map(({ tag, incident }) => (
          <Row
            key={tag}
            actions={
              <Button onClick={board.offer("patient.bring_back", { tag, other: incident })}>
                Bring back
              </Button>
            }
          >
            Tag {tag} moved to {addressOf(board, incident)}
          </Row>
        ))}
      </Rows>
    </section>
  );
}

function SharedTags({ board, pairs }: { board: Board; pairs: Schemas["SharedTagPair"][] }) {
  if (!pairs.length) return null;
  const ids = pairs.map(({ id }) => id);
  return (
    <section class="shared-tags" aria-label="Tags at two scenes">
      <h3>One tag at two scenes. Check with the other scene.</h3>
      {pairs.map(({ id, tag, here, there }) => (
        <div key={id} class="shared-tag">
          <strong>Tag {tag}</strong>
          <Sighting board={board} seen={here} />
          <Sighting board={board} seen={there} />
          <ButtonRow>
            <Button onClick={board.offer("scene.same_patient", { id, other: there.incident })}>
              One person
            </Button>
            <Button onClick={board.offer("scene.different_patients", { ids: [id] })}>Two people</Button>
          </ButtonRow>
        </div>
      ))}
      {/* Two scenes that each opened a pack of tags share every number. */}
      {ids.length > 1 && (
        <Button key={ids.join()} onClick={board.offer("scene.different_patients", { ids })}>
          All {ids.length} are different people
        </Button>
      )}
    </section>
  );
}

function Sighting({ board, seen }: { board: Board; seen: Schemas["Sighting"] }) {
  const where = { on_scene: "Waiting", en_route: "En route to", received: "Received at" }[
    seen.status as string
  ];
  return (
    <p>
      <ColorTag color={seen.category} /> {addressOf(board, seen.incident)}
      <small>
        {dotted(
          [where ?? humanize(seen.status), seen.hospital_name].join(" ").trim(),
          `first seen ${board.time(seen.found_at)}`,
        )}
      </small>
    </p>
  );
}
