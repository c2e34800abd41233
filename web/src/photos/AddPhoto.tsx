import { useId, useRef, useState } from "preact/hooks";
import { entryTime } from "../incident/describeEntry";
import { useStore } from "../live/store";
import { signedIn } from "../shell/session";
import { Button, ButtonRow, Choice, Row, Rows, Strip, Tag } from "../ui/parts";
import type { AddPhotoProps } from ".";
import { PHOTO_LABELS, type PhotoLabel } from "./labels";
import { UnsentPhotos } from "./UnsentPhotos";
import { keepPhoto, readPhoto, type UnsentPhoto, unsentPhotos } from "./unsent";
import { sentPhotos } from "./uploader";

const FORMATS = "image/jpeg,image/png,image/heic,image/heif,.heic,.heif";

/** Tells a photo that was removed, which must stop saying "Sent", from one that the board has yet to list. */
const onceOnRecord = new Set<number>();

export function AddPhoto({ incident, patient, label: first = "ecg" }: AddPhotoProps) {
  const [label, setLabel] = useState(first);
  const [problems, setProblems] = useState<string[]>([]);
  const group = useId();
  const camera = useRef<HTMLInputElement>(null);
  const chooser = useRef<HTMLInputElement>(null);
  const isTheirs = (photo: UnsentPhoto) =>
    photo.patient ? photo.patient === patient.id : photo.incident === incident && photo.tag === patient.tag;
  const unsent = useStore(unsentPhotos).filter(isTheirs);
  const onRecord = patient.photos?.map(({ id }) => id) ?? [];
  for (const id of onRecord) onceOnRecord.add(id);
  const isRemoved = (id: number | null) => id === null || (onceOnRecord.has(id) && !onRecord.includes(id));
  const sent = useStore(sentPhotos).filter((photo) => isTheirs(photo) && !isRemoved(photo.id));

  async function add({ currentTarget: input }: { currentTarget: HTMLInputElement }): Promise<void> {
    const author = signedIn().me.username;
    const refused: string[] = [];
    for (const file of [...(input.files ?? [])])
      await readPhoto(file).then(
        (bytes) => signedIn().me?.username === author && keepPhoto(incident, patient, label, bytes),
        (error: Error) => refused.push(error.message),
      );
    input.value = ""; // So that the same file can be chosen again.
    setProblems(refused);
  }

  return (
    <div class="add-photo">
      <fieldset class="choices">
        <legend>Add a photo</legend>
        {Object.entries(PHOTO_LABELS).map(([value, words]) => (
          <Choice
            key={value}
            type="radio"
            group={group}
            label={words}
            checked={value === label}
            onChange={() => setLabel(value as PhotoLabel)}
          />
        ))}
      </fieldset>
      <ButtonRow>
        <Button icon="camera" onClick={() => camera.current?.click()}>
          Take a photo
        </Button>
        <Button onClick={() => chooser.current?.click()}>Choose a file</Button>
      </ButtonRow>
      <input ref={camera} hidden type="file" accept="image/*" capture="environment" onChange={add} />
      <input ref={chooser} hidden type="file" accept={FORMATS} multiple onChange={add} />
      {problems.length > 0 && (
        <Strip variant="alarm" role="alert">
          {problems.join(" ")}
        </Strip>
      )}
      {sent.length > 0 && (
        <Rows>
          {sent.map((photo) => (
            <Row key={photo.key}>
              <strong>{entryTime(incident, photo.at)}</strong> {PHOTO_LABELS[photo.label]} photo{" "}
              <Tag variant="done" icon="check">
                Sent
              </Tag>
            </Row>
          ))}
        </Rows>
      )}
      <UnsentPhotos photos={unsent} />
    </div>
  );
}
