// What a crew can change on the way. Each opens a sheet of choices.

import { useState } from "preact/hooks";
import type { HospitalStatus } from "../hospitals/feed";
import { READY_WORDS } from "../patient/conversation";
import { go } from "../shell/router";
import { confirmDiscardAlert } from "../shell/Unsent";
import { closeDialog, Dialog, type MenuItem, showDialog, showMenu } from "../ui/dialog";
import { textArea } from "../ui/fields";
import { showForm } from "../ui/form";
import { Strip } from "../ui/parts";
import { showError } from "../ui/toasts";
import { EtaChooser, HospitalChooser, KindChooser } from "./choosers";
import { act, type Run, tap, unsentAlertOf } from "./run";
import { CallLink } from "./StandingCard";

/** Closes the sheet at once. The screen behind it says whether the change has been sent. */
const closing =
  <T,>(choose: (choice: T) => unknown) =>
  (choice: T) => {
    closeDialog();
    choose(choice);
  };

export function showEta(run: Run): void {
  showDialog(
    <Dialog title="Update the ETA">
      <EtaChooser choose={closing((eta_minutes) => tap(run, "patient.eta", { eta_minutes }))} />
    </Dialog>,
  );
}

export function showUpgrade(run: Run): void {
  const { alert } = run.patient;
  showDialog(
    <Dialog title="Change the alert to">
      <KindChooser
        chosen={alert}
        choose={closing((kind) => kind === alert || tap(run, "patient.change_alert", { kind }))}
      />
    </Dialog>,
  );
}

export const showRedirect = (run: Run) => showDialog(<Redirect run={run} />);

function Redirect({ run }: { run: Run }) {
  const [to, setTo] = useState<HospitalStatus | null>(null);
  const { alert, hospital } = run.patient;
  return (
    <Dialog title={to ? `Redirect to ${to.name}` : "Redirect to"}>
      {to ? (
        <EtaChooser
          choose={closing((eta_minutes) => tap(run, "patient.redirect", { hospital: to.code, eta_minutes }))}
        />
      ) : (
        <HospitalChooser kind={alert ?? "general"} besides={hospital} choose={setTo} />
      )}
    </Dialog>
  );
}

export function discardAlert(run: Run): void {
  const alert = unsentAlertOf(run);
  if (alert) confirmDiscardAlert(alert).then(() => go("/", true), showError);
}

export function showCancel(run: Run): void {
  if (unsentAlertOf(run)) return discardAlert(run);
  showMenu(
    "Cancel the alert?",
    [
      ["Sent by mistake", () => tap(run, "patient.cancel_alert", { reason: "mistake" })],
      ["Patient refused", () => tap(run, "patient.cancel_alert", { reason: "refused" })],
      ["Patient died", () => tap(run, "patient.cancel_alert", { reason: "deceased" })],
    ],
    <p class="intro">
      Muster will tell {run.contact(run.patient.hospital).name} that the patient is not coming.
    </p>,
  );
}

export function showReply(run: Run): void {
  const hospital = run.contact(run.patient.hospital);
  const title = `Message to ${hospital.name}`;
  if (run.offline)
    return showMenu(
      title,
      [],
      <Strip variant="alarm" actions={<CallLink hospital={hospital} />}>
        With no signal, a message cannot be sent. Call, or use the radio.
      </Strip>,
    );
  const write = () =>
    showForm<{ text: string }>({
      title,
      fields: [textArea("text", "Message", { required: true })],
      submit: "Send",
      send: (fields) => act(run, "patient.reply", fields),
    });
  const ready = READY_WORDS.map((text): MenuItem => [text, () => tap(run, "patient.reply", { text })]);
  showMenu(title, [...ready, ["Type a message", write]]);
}
