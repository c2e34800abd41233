import type { Patient } from "../api/types";
import { patientTagged } from "../ems/patients";
import { useFeeds } from "../live/feed";
import { AddPhoto, Photos } from ".";

/** Both parts, for a sheet that is drawn only once. It follows the patient, so a new photo shows at once. */
export function PatientPhotos({ incident, patient: opened }: { incident: number; patient: Patient }) {
  const state = useFeeds([incident])[0]?.value.state;
  const patient = (state && (state.patient[opened.id] ?? patientTagged(state, opened.tag))) ?? opened;
  return (
    <>
      <Photos incident={incident} patient={patient} />
      <AddPhoto incident={incident} patient={patient} />
    </>
  );
}
