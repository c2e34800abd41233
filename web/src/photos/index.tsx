// What other screens use. The code behind it is fetched when it is first drawn.

import type { VNode } from "preact";
import { useEffect, useState } from "preact/hooks";
import type { Patient } from "../api/types";
import { signedIn } from "../shell/session";
import { Strip } from "../ui/parts";
import type { PhotoLabel } from "./labels";

type Parts = typeof import("./parts");

export interface AddPhotoProps {
  incident: number;
  patient: Pick<Patient, "id" | "tag" | "photos">;
  /** The chip that is chosen at first. */
  label?: PhotoLabel;
}

export interface PhotosProps {
  incident: number;
  patient: Pick<Patient, "id" | "tag" | "tagged" | "photos">;
  /** A screen that does not follow the incident itself, such as a hospital's, must give it. */
  timezone?: string;
  /** Buttons show no picture until they are pressed, for a screen that passers-by can see. */
  variant?: "thumbnails" | "buttons";
}

/** The server says who is on the medical side. A hospital only looks. */
export const mayChangePhotos = () => signedIn().me.medical && signedIn().me.role === "responder";

let loaded: Parts | null = null;

function Lazy({ draw }: { draw(parts: Parts): VNode }) {
  const [parts, setParts] = useState<Parts | "failed" | null>(loaded);
  useEffect(() => {
    import("./parts").then(
      (found) => {
        loaded = found;
        setParts(found);
      },
      () => setParts("failed"),
    );
  }, []);
  if (parts === "failed")
    return <Strip variant="warning">To use photos, reload when the signal is back.</Strip>;
  return parts && draw(parts);
}

export const AddPhoto = (props: AddPhotoProps) =>
  mayChangePhotos() ? <Lazy draw={(parts) => <parts.AddPhoto key={props.patient.tag} {...props} />} /> : null;

export const Photos = (props: PhotosProps) =>
  props.patient.photos?.length ? <Lazy draw={(parts) => <parts.Photos {...props} />} /> : null;
