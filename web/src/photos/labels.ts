import type { Schemas } from "../api/types";

export type Photo = Schemas["PatientPhoto"];
export type PhotoLabel = Photo["label"];

export const PHOTO_LABELS: Record<PhotoLabel, string> = {
  ecg: "ECG",
  injury: "Injury",
  scene: "Scene",
  medications: "Medications",
  other: "Other",
};
