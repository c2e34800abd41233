import { entryTime } from "../incident/describeEntry";
import { queue } from "../live/queue";
import { useStore } from "../live/store";
import { isStandIn } from "../live/unsentAlerts";
import { Button, Row, Rows, Tag } from "../ui/parts";
import { ask } from "../ui/question";
import { PHOTO_LABELS } from "./labels";
import { fileOf, tryAgain, type UnsentPhoto } from "./unsent";
import { discardPhoto, entriesGoFirst, type Sending, sending } from "./uploader";

/** The state, and what explains it. It never says 100%, since the server may still refuse the photo. */
function stateOf({ failure, size }: UnsentPhoto, { offset, stalled }: Sending): [string, string?] {
  if (failure) return ["Failed", failure];
  const part = offset ? `${Math.min(99, Math.floor((100 * offset) / size))}% sent` : "Waiting";
  if (stalled) return [part, `${stalled} Muster will keep trying.`];
  return entriesGoFirst() ? [part, "Your other entries go first."] : [part];
}

function confirmDiscard(photo: UnsentPhoto): void {
  if (photo.failure) discardPhoto(photo);
  else
    ask("Muster will stop sending this photo, and erase it from this device.", "Discard the photo").then(
      () => discardPhoto(photo),
      () => {},
    );
}

interface Props {
  photos: UnsentPhoto[];
  /** For a list of more than one patient's photos. */
  withTags?: boolean;
  readOnly?: boolean;
}

export function UnsentPhotos({ photos, withTags, readOnly }: Props) {
  const states = useStore(sending);
  useStore(queue);
  if (!photos.length) return null;
  return (
    <Rows class="entries">
      {photos.map((photo) => {
        const [state, why] = stateOf(photo, states[photo.key] ?? { offset: 0 });
        const actions = !readOnly && (
          <>
            {photo.failure && fileOf(photo) && <Button onClick={() => tryAgain(photo)}>Try again</Button>}
            <Button onClick={() => confirmDiscard(photo)}>Discard</Button>
          </>
        );
        return (
          <Row key={photo.key} detail={!readOnly && why} actions={actions}>
            <strong>{entryTime(photo.incident, photo.at)}</strong> {PHOTO_LABELS[photo.label]} photo
            {withTags && ` of ${isStandIn(photo.tag) ? "the alert's patient" : photo.tag}`}{" "}
            <Tag variant={photo.failure ? "alarm" : "warning"}>{state}</Tag>
          </Row>
        );
      })}
    </Rows>
  );
}
