// A reply to a crew on the way, and the outcome afterward. The usual ones take no typing.

import type { Patient } from "../api/types";
import { quoted, unanswered } from "../patient/conversation";
import { closeDialog, Dialog, showDialog } from "../ui/dialog";
import { textArea } from "../ui/fields";
import { Form } from "../ui/form";
import { Button, ButtonGrid, Strip } from "../ui/parts";
import { useListed } from "./arrivals";
import { calledAs } from "./PatientRow";
import { NotOurs } from "./PatientSheet";

const REMARKS = {
  "patient.reply": {
    title: "Reply about",
    usual: [
      "We are ready for you.",
      "Send the ECG.",
      "Send new vitals.",
      "Go straight to CT.",
      "Go straight to the cath lab.",
      "Go to triage.",
      "Expect a wait.",
      "Call us.",
    ],
  },
  "patient.outcome": {
    title: "Outcome for",
    usual: [
      "Went to the cath lab.",
      "Went to surgery.",
      "Admitted to the ICU.",
      "Admitted.",
      "Transferred to another hospital.",
      "Treated and discharged.",
    ],
  },
};
type Remark = keyof typeof REMARKS;

export const writeToCrew = (action: Remark, patient: Patient) =>
  showDialog(
    <Dialog title={`${REMARKS[action].title} ${calledAs(patient)}`}>
      <Choices action={action} id={patient.id} />
    </Dialog>,
  );

function Choices({ action, id }: { action: Remark; id: string }) {
  const listed = useListed(id);
  if (!listed) return <NotOurs />;
  const { board, patient } = listed;
  const asked = unanswered(patient, "crew");
  const send = (text: string) => () => {
    closeDialog();
    return board.tap(action, { tag: patient.tag, text });
  };
  return (
    <div class="remark-choices">
      {/* A reply answers these, and the dialog covers the banner that shows them. */}
      {asked.length > 0 && <Strip variant="warning">Crew: {quoted(asked)}</Strip>}
      <ButtonGrid>
        {REMARKS[action].usual.map((text) => (
          <Button key={text} onClick={send(text)}>
            {text}
          </Button>
        ))}
      </ButtonGrid>
      <Form<{ text: string }>
        done={closeDialog}
        fields={[textArea("text", "In your own words", { required: true })]}
        submit="Send to the crew"
        send={({ text }) => board.act(action, { tag: patient.tag, text })}
      />
    </div>
  );
}
