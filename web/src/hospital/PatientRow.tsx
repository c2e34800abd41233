import type { Patient } from "../api/types";
import { patientLabel } from "../ems/patients";
import { useNow } from "../live/clock";
import { COPY, quoted, remarksOf, unanswered } from "../patient/conversation";
import { ALERT_KINDS, ageAndSex, clinicalLine, etaText } from "../patient/words";
import { classes, dotted, stopwatch } from "../ui/format";
import { Icon } from "../ui/Icon";
import { Button, ColorTag, Drill, NotSent, Tag } from "../ui/parts";
import type { Listed } from "./arrivals";
import { giveBed } from "./bed";
import { showPatient } from "./PatientSheet";
import { pagedSummary, pageNeedsAttention } from "./teams/summary";
import { unansweredAbout } from "./waitingNotices";

const ROUTINE: Patient["alert"][] = ["general", "behavioral"];

/** What the department calls them. On an ordinary run there is no tag, so they go by their ambulance. */
export const calledAs = (patient: Patient) =>
  patient.alert && !patient.tagged && patient.vehicle
    ? `${patient.vehicle}'s patient`
    : patientLabel(patient);

/** The kind of alert, the triage color, or both. */
export function Acuity({ patient: { alert, category } }: { patient: Patient }) {
  return (
    <>
      {alert && <Tag variant={ROUTINE.includes(alert) ? "plain" : "alarm"}>{ALERT_KINDS[alert]}</Tag>}
      {(category || !alert) && <ColorTag color={category} />}
    </>
  );
}

/** The next step at the door: it starts the offload clock, or stops it. */
export function NextStep({ board, patient, short, plain }: Listed & { short?: boolean; plain?: boolean }) {
  const [action, label, brief] = patient.arrived_at
    ? (["patient.receive", "Care transferred", "Offloaded"] as const)
    : (["patient.arrive", "Arrived", "Arrived"] as const);
  return (
    <Button
      key={action}
      variant={plain ? "plain" : "primary"}
      class="next-step"
      aria-label={`${short ? brief : label}: ${calledAs(patient)}`}
      onClick={board.offer(action, { tag: patient.tag })}
    >
      {short ? brief : label}
    </Button>
  );
}

interface Props extends Listed {
  /** The hospital's offload target, in minutes. */
  target?: number;
  narrow: boolean;
  tight: boolean;
}

export function PatientRow({ board, patient, target, narrow, tight }: Props) {
  const now = useNow();
  const { drill, timezone } = board.incident;
  const waited = patient.arrived_at ? now - Date.parse(patient.arrived_at) : null;
  const late = waited !== null && !!target && waited > target * 60_000;
  const isNew = !!unansweredAbout(board, patient);
  const asked = unanswered(patient, "crew");
  // The crew's last words stay on the row after they are answered, for the next nurse who looks.
  const said = asked.length
    ? asked
    : remarksOf(patient)
        .filter(({ from_hospital, text }) => !from_hospital && text !== COPY)
        .slice(-1);
  const paged = pagedSummary(board.state, patient);
  const pageInTrouble = pageNeedsAttention(board.state, patient);
  const details = dotted(
    late && `Past the ${target} min target`,
    said.length > 0 && `Crew: ${quoted(said)}`,
    paged,
    clinicalLine(patient, timezone, now),
    !patient.alert && board.incident.address,
  );
  const label = patient.alert && !patient.tagged ? null : patientLabel(patient);
  return (
    <li class={classes(late && "late", patient.alert && "alerted", isNew && "unanswered")}>
      <Button
        variant="quiet"
        class="who"
        data-meaning={`Open ${calledAs(patient)}`}
        onClick={() => showPatient(patient)}
      >
        <strong class="when">{waited === null ? etaText(patient, now) : stopwatch(waited)}</strong>
        <span class="unit">{patient.vehicle}</span>
        <span class="what">
          <Drill on={drill} />
          <Acuity patient={patient} />
          <strong>{dotted(label, ageAndSex(patient))}</strong>
          {!narrow && patient.name}
          {!!patient.photos?.length && <Icon name="photo" />}
          {!narrow && isNew && <Tag variant="warning">New</Tag>}
          {asked.length > 0 && <Tag variant="warning">Message</Tag>}
          {pageInTrouble && <Tag variant="warning">Check team</Tag>}
          <NotSent on={board.isNotSent(patient)} />
        </span>
        {!narrow && <span class="details">{details}</span>}
      </Button>
      {!narrow && (
        <Button
          class="bed"
          aria-label={`${patient.bed || "Give a bed"}: ${calledAs(patient)}`}
          onClick={board.may("patient.bed") ? () => giveBed(patient) : undefined}
        >
          {patient.bed || "Give a bed"}
        </Button>
      )}
      <NextStep board={board} patient={patient} short={narrow} plain={tight && waited === null} />
    </li>
  );
}
