import type { Patient } from "../api/types";
import { closeDialog, Dialog, showDialog } from "../ui/dialog";
import { text } from "../ui/fields";
import { Form } from "../ui/form";
import { Button, ButtonGrid } from "../ui/parts";
import { patientsOn, useArrivals, useListed, useOwnStatus } from "./arrivals";
import { calledAs } from "./PatientRow";
import { NotOurs } from "./PatientSheet";

export const giveBed = (patient: Patient) =>
  showDialog(
    <Dialog title={`A bed for ${calledAs(patient)}`}>
      <Beds id={patient.id} />
    </Dialog>,
  );

function Beds({ id }: { id: string }) {
  const names = useOwnStatus()?.settings?.bed_names ?? [];
  const others = patientsOn(useArrivals().boards ?? []);
  const listed = useListed(id);
  if (!listed) return <NotOurs />;
  const { board, patient } = listed;
  const heldFor = (bed: string) =>
    others.find(
      (other) =>
        other.patient.id !== id &&
        other.patient.bed === bed &&
        other.patient.status === "en_route" &&
        other.board.incident.drill === board.incident.drill,
    )?.patient;
  const give = (bed: string) => () => {
    closeDialog();
    return board.tap("patient.bed", { tag: patient.tag, bed });
  };
  return (
    <div class="bed-choices">
      <ButtonGrid>
        {names.map((bed) => {
          const holder = heldFor(bed);
          return (
            <Button key={bed} aria-pressed={bed === patient.bed} onClick={give(bed)}>
              {bed} {holder && <small>Given to {calledAs(holder)}</small>}
            </Button>
          );
        })}
        {patient.bed && <Button onClick={give("")}>No bed yet</Button>}
      </ButtonGrid>
      <Form<{ bed: string }>
        done={closeDialog}
        fields={[text("bed", names.length ? "Another bed" : "Bed", { required: true })]}
        submit="Tell the crew"
        send={({ bed }) => board.act("patient.bed", { tag: patient.tag, bed })}
      />
    </div>
  );
}
