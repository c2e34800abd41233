import type { Patient } from "../api/types";
import type { Board } from "../incident/board";
import { patientPlaces } from "../incident/choices";
import { offerForm } from "../incident/forms";
import { awaitsLabel } from "../incident/unsent/patients";
import { photosItem } from "../photos/PatientPhotos";
import { moveToSceneItems } from "../scenes";
import { go } from "../shell/router";
import { type MenuItem, showMenu } from "../ui/dialog";
import { Facts } from "../ui/parts";
import { ETA_MINUTES } from "./destinations";
import { showLoad } from "./Load";
import { patientLabel, patientsOf, summary } from "./patients";
import { isAvailable, vehiclesOf } from "./vehicles";
import { whereabouts } from "./whereabouts";

const MOST_VEHICLES = 3;
const PROTOCOLS: Record<string, string> = { start: "START", jumpstart: "JumpSTART", salt: "SALT" };

/** Everyone in one vehicle arrives together, so each of them gets the new time. */
function showEta(board: Board, patient: Patient): void {
  const aboard = patientsOf(board.state).filter(
    (other) =>
      other.id === patient.id ||
      (!!patient.unit && other.unit === patient.unit && other.status === "en_route" && !other.arrived_at),
  );
  const send = (eta_minutes: number) =>
    Promise.all(aboard.map(({ tag }) => board.tap("patient.eta", { tag, eta_minutes })));
  showMenu(
    `New ETA for ${aboard.map(({ tag }) => tag).join(", ")}`,
    [2, ...ETA_MINUTES, 60].map((minutes): MenuItem => [`${minutes} min`, () => send(minutes)]),
  );
}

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
  const ready = here
    ? vehiclesOf(board)
        .filter((unit) => isAvailable(board, unit))
        .slice(0, MOST_VEHICLES)
    : [];
  showMenu(
    patient.tagged ? `Tag ${tag}` : patientLabel(patient),
    [
      ...ready.map(
        ({ id, label }): MenuItem => [`Send in ${label}`, () => showLoad(board, [tag], { unit: id })],
      ),
      here && ["Send to hospital", () => showLoad(board, [tag])],
      ["Re-triage", () => go(`/incidents/${board.id}/triage?tag=${encodeURIComponent(tag)}`)],
      ["Details", offerForm(board, "patient.update", { tag })],
      photosItem(board.id, patient),
      here && [
        patientPlaces(board).length ? "Move to a collection point" : "Move to a treatment area",
        offerForm(board, "patient.move", { tag }),
      ],
      status === "en_route" &&
        !patient.arrived_at &&
        board.may("patient.eta") && ["Update ETA", () => showEta(board, patient)],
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
      ...moveToSceneItems(board, patient),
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
        Where: here ? patient.area : whereabouts(board, patient),
        Found: board.time(patient.found_at),
        Triage: history.join("\n"),
      }}
    />,
  );
}
