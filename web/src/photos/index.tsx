// What other screens use. The code behind it is fetched when it is first drawn.

import type { Patient } from "../api/types";
import { signedIn } from "../shell/session";
import { lazy } from "../ui/lazy";
import type { PhotoLabel } from "./labels";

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

const LazyAddPhoto = lazy("The camera", async () => (await import("./parts")).AddPhoto);
const LazyPhotos = lazy("The photos", async () => (await import("./parts")).Photos);

export const AddPhoto = (props: AddPhotoProps) =>
  mayChangePhotos() ? <LazyAddPhoto key={props.patient.tag} {...props} /> : null;

export const Photos = (props: PhotosProps) =>
  props.patient.photos?.length ? <LazyPhotos {...props} /> : null;
