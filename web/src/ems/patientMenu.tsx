import type { Patient } from "../api/types";
import type { Board } from "../incident/board";
import { offerForm } from "../incident/forms";
import { awaitsLabel } from "../incident/unsent/patients";
import { photosItem } from "../photos/PatientPhotos";
import { go } from "../shell/router";
import { type MenuItem, showMenu } from "../ui/dialog";
import { Facts } from "../ui/parts";
import { showLoad } from "./Load";
import { patientLabel, summary } from "./patients";

const PROTOCOLS: Record<string, string> = { start: "START", jumpstart: "JumpSTART", salt: "SALT" };

export function showPatient(board: Board, patient: Patient): void {
  const { tag, status } = patient;
  if (awaitsLabel(patient))
    return showMenu("Untagged patient", [], <p>They get a label once this is sent. Tag them if you can.</p>);
  const duplicates = Object.values(board.state.patient).filter(
    ({ merged_into }) => merged_into === patient.id,
  );
  const history = patient.assessments.map(
    ({ at, category, method, by }) =>
      `${board.time(at)} ${category ?? "not triaged"} (${[PROTOCOLS[method], by].filter(Boolean).join(", ")})`,
  );
  const here = status === "on_scene";
  showMenu(
    patient.tagged ? `Tag ${tag}` : patientLabel(patient),
    [
      here && ["Send to hospital", () => showLoad(board, [tag])],
      ["Re-triage", () => go(`/incidents/${board.id}/triage?tag=${encodeURIComponent(tag)}`)],
      ["Details", offerForm(board, "patient.update", { tag })],
      photosItem(board.id, patient),
      here && ["Move to a treatment area", offerForm(board, "patient.move", { tag })],
      status === "en_route" && ["Redirect", offerForm(board, "patient.redirect", { tag })],
      status === "en_route" && [
        "The hospital says they arrived",
        board.offer("patient.receive", { tag, hospital: patient.hospital }),
      ],
      here && ["Refused care", offerForm(board, "patient.disposition", { tag, outcome: "refused" })],
      here && ["Deceased", offerForm(board, "patient.disposition", { tag, outcome: "deceased" })],
      !here && [
        { en_route: "Cancel the transport", received: "Still on scene: wrong tag" }[status as string] ??
          "Back on scene",
        offerForm(board, "patient.disposition", { tag, outcome: "on_scene" }),
      ],
      ["This is a duplicate", offerForm(board, "patient.merge", { tag })],
      ...duplicates.map(
        (other): MenuItem => [
          `${other.tag} is someone else`,
          offerForm(board, "patient.unmerge", { tag: other.tag }),
        ],
      ),
    ],
    <Facts
      of={{
        Patient: summary(patient),
        "Earlier names": patient.earlier_names?.join(", "),
        Description: patient.description,
        Area: patient.area,
        Triage: history.join("\n"),
      }}
    />,
  );
}
