import { useState } from "preact/hooks";
import { postWithRetry } from "../api/http";
import { entryTime } from "../incident/describeEntry";
import { dotted, timeOfDay } from "../ui/format";
import { Icon } from "../ui/Icon";
import { Button } from "../ui/parts";
import { ask } from "../ui/question";
import { mayChangePhotos, type PhotosProps } from ".";
import { PHOTO_LABELS, type Photo } from "./labels";
import { usePicture } from "./picture";
import { Viewer } from "./Viewer";

export function Photos({ incident, patient, timezone, variant = "thumbnails" }: PhotosProps) {
  const [openId, setOpenId] = useState<number | null>(null);
  const photos = patient.photos ?? [];
  // Looked up each time, so that the viewer closes once the photo is removed or may no longer be seen.
  const open = photos.find(({ id }) => id === openId);
  const pathOf = ({ id }: Photo) => `incidents/${incident}/photos/${id}/`;
  const timeOf = ({ at }: Photo) => (timezone ? timeOfDay(at, timezone) : entryTime(incident, at));

  async function remove({ id }: Photo): Promise<void> {
    await ask("The photo will be deleted for everyone. This cannot be undone.", "Delete the photo");
    await postWithRetry(`incidents/${incident}/actions/photo.remove/`, { id: String(id) });
    setOpenId(null);
  }

  return (
    <div class="photos">
      {photos.map((photo) => (
        <Button
          key={photo.id}
          class={variant === "thumbnails" ? "photo-thumbnail" : undefined}
          icon={variant === "buttons" ? "photo" : undefined}
          onClick={() => setOpenId(photo.id)}
        >
          {variant === "thumbnails" && <Thumbnail path={`${pathOf(photo)}thumbnail/`} />}
          <span>
            {PHOTO_LABELS[photo.label]} <span class="unseen">photo, </span>
            <small>{timeOf(photo)}</small>
          </span>
        </Button>
      ))}
      {open && (
        <Viewer
          key={open.id}
          path={pathOf(open)}
          size={open}
          title={`${PHOTO_LABELS[open.label]} photo`}
          subtitle={dotted(
            patient.tagged ? `Tag ${patient.tag}` : `Untagged: ${patient.tag}`,
            timeOf(open),
            open.by,
          )}
          close={() => setOpenId(null)}
          remove={mayChangePhotos() ? () => remove(open) : undefined}
        />
      )}
    </div>
  );
}

function Thumbnail({ path }: { path: string }) {
  const { url } = usePicture(path);
  return <span class="photo-frame">{url ? <img src={url} alt="" /> : <Icon name="photo" />}</span>;
}
