import type { ComponentChildren } from "preact";
import type { Patient } from "../api/types";
import type { Board } from "../incident/board";
import { RealTimer } from "../incident/Timer";
import { awaitsLabel } from "../incident/unsent/patients";
import { classes, humanize } from "../ui/format";
import { Icon } from "../ui/Icon";
import { Button, ColorTag, NotSent } from "../ui/parts";
import { showPatient } from "./patientMenu";
import { patientLabel, summary } from "./patients";
import type { Sending } from "./sending";

// Two lines of a narrow tile. A longer tag keeps its end, which is what tells two apart.
const LONGEST_TAG = 10;
const WITH_TIMER_PX = 100;
const WITH_DETAILS_PX = 190;

interface Props {
  board: Board;
  patient: Patient;
  /** While a vehicle is selected, a tap puts the patient in it or takes them out. */
  sending?: Sending | null;
}

function onTap({ board, patient, sending }: Props) {
  if (!sending || awaitsLabel(patient)) return { onClick: () => showPatient(board, patient) };
  return {
    onClick: () => sending.toggle(patient),
    "aria-pressed": sending.patients.includes(patient),
    "data-meaning": `Choose ${patient.tag}`,
  };
}

export function PatientLine({
  detail,
  children,
  ...props
}: Props & { detail: string; children?: ComponentChildren }) {
  const { board, patient } = props;
  return (
    <Button class="patient" {...onTap(props)}>
      <ColorTag color={patient.category} />{" "}
      <span>
        <strong>{patientLabel(patient)}</strong> {children} <NotSent on={board.isNotSent(patient)} />
        <small>{detail}</small>
      </span>
    </Button>
  );
}

/** `caption` takes the place of the color's word, where a heading already gives that. */
export function PatientTile({ width, caption, ...props }: Props & { width: number; caption?: string }) {
  const { board, patient } = props;
  const { tag, category, found_at } = patient;
  const wide = width >= WITH_TIMER_PX;
  const notSent = board.isNotSent(patient);
  // The other scene may have the same person, and in a worse color.
  const elsewhere = board.state.event_patients.event_patients?.shared_tags.some((one) => one.tag === tag);
  return (
    <Button
      class={classes("patient-tile", "color", category ?? "none", notSent && "is-unsent")}
      data-meaning={`${humanize(category ?? "not triaged")} ${tag}`}
      {...onTap(props)}
    >
      {!patient.tagged && <span class="unseen">Untagged: </span>}
      <strong class={classes(tag.length > 4 && !wide && "long")}>
        {tag.length > LONGEST_TAG && !wide ? `…${tag.slice(1 - LONGEST_TAG)}` : tag}
      </strong>{" "}
      <small>
        {notSent && <Icon name="offline" />}
        {elsewhere && <Icon name="warning" />}
        {caption ?? (category ? humanize(category) : "No color")} {wide && <RealTimer since={found_at} />}
        {width >= WITH_DETAILS_PX && summary(patient) && ` · ${summary(patient)}`}
      </small>
      {elsewhere && <span class="unseen">Also at another scene</span>}
      {notSent && <span class="unseen">Not sent</span>}
    </Button>
  );
}
