// One question to a screen, so that nothing needs scrolling and each answer is one tap.

import type { ComponentChildren } from "preact";
import { useState } from "preact/hooks";
import { Refusal } from "../api/http";
import type { FieldsOf } from "../api/types";
import { patientLabel } from "../ems/patients";
import { useHospitals } from "../hospitals/feed";
import { type Board, useBoards } from "../incident/board";
import { overview } from "../live/overview";
import { enqueue } from "../live/queue";
import { useStore } from "../live/store";
import { NO_INCIDENT } from "../live/unsentAlerts";
import { ALERT_KINDS, type AlertKind, ageAndSex } from "../patient/words";
import { go, path } from "../shell/router";
import { signedIn } from "../shell/session";
import { TopBar } from "../shell/TopBar";
import { dotted } from "../ui/format";
import { Button, ButtonGrid, Card, Drill, Empty, EmptyPage } from "../ui/parts";
import { toast } from "../ui/toasts";
import { Chip, Chips } from "./Chips";
import { candidatesOn } from "./candidates";
import { EtaChooser, HospitalChooser, HospitalTags, KindChooser } from "./choosers";
import { unsentAlertPath } from "./paths";
import { carriesPatients, chooseUnit, useAlertUnit } from "./unit";

/** With no `incident` the alert is real, whatever drill is running (S8). */
export function NewAlert({ incident }: { incident: number | null }) {
  const { me } = signedIn();
  const usual = useAlertUnit(me);
  const region = useStore(overview);
  const call = incident ?? usual?.incident ?? null;
  const [board] = useBoards([call]);
  const { hospitals } = useHospitals();
  const [choosingUnit, setChoosingUnit] = useState(false);
  const [kind, setKind] = useState<AlertKind | null>(null);
  const [code, setCode] = useState<string | null>(null);

  const riding = incident ? board?.myUnit : undefined;
  const unit = riding ? { key: riding.id, label: riding.label } : usual;
  const hospital = hospitals?.find((one) => one.code === code);
  const drill = !!board?.incident.drill;
  const leave = () => go(incident ? `/incidents/${incident}/crew` : "/", true);

  function step() {
    if (incident && !board)
      return (
        <EmptyPage icon="clock" title="Loading the call">
          <p>This needs a connection.</p>
        </EmptyPage>
      );
    if (!unit || choosingUnit)
      return (
        <Step question="Which unit are you on?" back={unit ? () => setChoosingUnit(false) : leave}>
          <UnitChooser done={() => setChoosingUnit(false)} />
        </Step>
      );
    if (!kind)
      return (
        <Step question="What kind of alert?" back={leave}>
          <KindChooser choose={setKind} />
          {!riding && (
            <Button variant="quiet" icon="ambulance" onClick={() => setChoosingUnit(true)}>
              Not on {unit.label} today?
            </Button>
          )}
        </Step>
      );
    if (!hospital)
      return (
        <Step question={`${ALERT_KINDS[kind]}: which hospital?`} back={() => setKind(null)}>
          <HospitalChooser kind={kind} choose={({ code }) => setCode(code)} />
        </Step>
      );
    return (
      <Step question={`${ALERT_KINDS[kind]} alert`} back={() => setCode(null)}>
        <Card icon="hospital" title={hospital.name} aside="Change" onClick={() => setCode(null)}>
          <HospitalTags hospital={hospital} kind={kind} />
        </Card>
        <LastStep
          board={board}
          incident={incident}
          chosen={{ kind, hospital: hospital.code, unit: unit.key }}
        />
      </Step>
    );
  }

  return (
    <>
      <TopBar
        title="Alert a hospital"
        subtitle={dotted(unit?.label, me.name)}
        badge={<Drill on={drill} />}
        incident={call ?? region?.riding[me.username]}
        closed={board && !board.open}
      />
      {step()}
    </>
  );
}

function Step({ question, back, children }: { question: string; back(): void; children: ComponentChildren }) {
  return (
    <main key={question} class="page new-alert">
      <header>
        <Button icon="back" aria-label="Back" onClick={back} />
        <h2>{question}</h2>
      </header>
      {children}
    </main>
  );
}

function UnitChooser({ done }: { done(): void }) {
  const units = useStore(overview)?.units ?? [];
  if (!units.length)
    return <Empty icon="ambulance">This device has no list of your agency's units. Call the hospital.</Empty>;
  function choose(key: string): void {
    chooseUnit(key);
    done();
  }
  return (
    <ButtonGrid>
      {units
        .toSorted((a, b) => Number(carriesPatients(b)) - Number(carriesPatients(a)))
        .map(({ key, label }) => (
          <Button key={key} onClick={() => choose(key)}>
            {label}
          </Button>
        ))}
    </ButtonGrid>
  );
}

interface LastStepProps {
  board?: Board;
  incident: number | null;
  chosen: Pick<FieldsOf<"patient.alert">, "kind" | "hospital" | "unit">;
}

function LastStep({ board, incident, chosen }: LastStepProps) {
  const [minutes, setMinutes] = useState<number>();
  const [picked, setPicked] = useState<string>();
  const { patients, likely } = candidatesOn(board, chosen.unit);
  // Another crew may have taken the patient who was picked.
  const tag = picked === "" || patients.some((one) => one.tag === picked) ? picked : likely;

  function send(): void {
    // A tag means something only on its own call. With none, the server knows best which call the unit is on.
    const on = incident ?? (tag && board ? board.id : NO_INCIDENT);
    const fields = { ...chosen, eta_minutes: minutes, tag: tag || undefined, confirmed: [] };
    const name = enqueue(on, "patient.alert", fields, (outcome) => {
      if (outcome instanceof Refusal || document.hidden || !path.value.startsWith("/alerts/")) return false;
      const text = outcome.warnings.map(({ detail }) => detail).join(" ");
      if (text) toast({ text, tone: "warning" });
      return true;
    });
    // Home and the alarms then follow the unit that this person is really riding on.
    const isRiding = board?.state.unit[chosen.unit]?.crew.some(
      ({ username }) => username === board.me.username,
    );
    if (incident && isRiding && !board?.incident.drill) chooseUnit(chosen.unit);
    go(unsentAlertPath(name), true);
  }

  return (
    <>
      <EtaChooser chosen={minutes} choose={setMinutes} />
      {patients.length > 0 && (
        <Chips legend="Which patient?">
          {patients.map((patient) => (
            <Chip key={patient.id} chosen={patient.tag === tag} onClick={() => setPicked(patient.tag)}>
              {dotted(patientLabel(patient), patient.category, ageAndSex(patient), patient.unit && "aboard")}
            </Chip>
          ))}
          <Chip chosen={tag === ""} onClick={() => setPicked("")}>
            Someone not listed
          </Chip>
        </Chips>
      )}
      <footer>
        <small>
          {tag === undefined
            ? "Choose the patient first."
            : minutes === undefined
              ? "With no ETA, the hospital sees an estimate."
              : "Everything else can follow on the way."}
        </small>
        <Button
          key={tag}
          variant="primary"
          size="big"
          icon="send"
          disabled={tag === undefined}
          onClick={send}
        >
          Send <Drill on={!!board?.incident.drill} />
        </Button>
      </footer>
    </>
  );
}
