import type { Patient } from "../api/types";
import { patientLabel, patientTagged } from "../ems/patients";
import { useFeeds } from "../live/feed";
import { type MenuItem, showMenu } from "../ui/dialog";
import { AddPhoto, mayChangePhotos, Photos } from ".";

/** An item for a patient's menu. Photos get a dialog of their own, so that they move none of its buttons. */
export function photosItem(incident: number, patient: Patient): MenuItem {
  const count = patient.photos?.length;
  const show = () =>
    showMenu(
      `Photos of ${patientLabel(patient)}`,
      [],
      <PatientPhotos incident={incident} patient={patient} />,
    );
  return mayChangePhotos() && [count ? `Photos (${count})` : "Photos", show];
}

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
