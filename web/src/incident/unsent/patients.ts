import type { Given, Me, Patient, State } from "../../api/types";
import { patientTagged, triageColor } from "../../ems/patients";
import type { Entry } from "../../live/queue";
import { isStandIn, tagOf } from "../../live/unsentAlerts";
import { unitLabel } from "../describeEntry";
import type { Draft } from "./draft";
import { changeOnTheWay } from "./onTheWay";

type Details = Omit<Given<"patient.update">, keyof Given<"patient.move">>;

/** The private details of a patient. The compiler checks that these are all that the server takes. */
const NO_DETAILS: Record<keyof Details, null> = {
  name: null,
  age: null,
  sex: null,
  description: null,
  complaint: null,
  mechanism: null,
  injuries: null,
  signs: null,
  treatment: null,
  burns: null,
};

export const detailsIn = (fields: Details): Details =>
  Object.fromEntries(Object.entries(fields).filter(([name]) => name in NO_DETAILS));

/** An untagged patient has no label until the server gives one, so nothing more can be recorded of them. */
export const awaitsLabel = ({ id, tagged }: Patient) => !tagged && id.startsWith("queue/");

export function applyToPatients(draft: Draft, entry: Entry): void {
  if (isStandIn(tagOf(entry))) return; // Only the alert's own screen shows it, until the alert is sent.
  const named = patientTagged(draft.state, tagsNamedIn(entry)[0]);
  const onTheWay = named && changeOnTheWay(entry, named, draft.me, draft.state.rules.ems?.profile.alerts);
  if (onTheWay) draft.put("patient", named, onTheWay);
  const change = changeToPatient(entry, draft.state, draft.me);
  if (change)
    for (const tag of tagsNamedIn(entry))
      draft.put("patient", patientTagged(draft.state, tag) ?? newPatient(entry, tag), change);
}

/** An empty tag is an untagged patient. */
const tagsNamedIn = ({ fields }: Entry): string[] =>
  "tags" in fields ? fields.tags : [("tag" in fields && fields.tag) || ""];

function changeToPatient({ incident, action, fields }: Entry, state: State, me: Me): Partial<Patient> | null {
  switch (action) {
    case "patient.update":
      return detailsIn(fields);
    case "patient.triage": {
      const category = triageColor(state, fields);
      return {
        ...detailsIn(fields),
        ...(category && { category }),
        ...(fields.area && { area: fields.area }),
      };
    }
    case "patient.move":
      return { area: fields.area };
    case "patient.load":
    case "patient.transport": {
      const vehicle = fields.unit ? unitLabel(incident, fields.unit) : (fields.vehicle ?? "");
      return {
        status: "en_route",
        hospital: fields.hospital,
        unit: fields.unit ?? null,
        vehicle,
        departed_at: fields.at,
      };
    }
    case "patient.receive":
      return {
        ...detailsIn(fields),
        ...(fields.category && { category: fields.category }),
        status: "received",
        hospital: fields.hospital ?? me.hospital,
        received_at: fields.at,
      };
    default:
      return null;
  }
}

const newPatient = ({ name, action, fields }: Entry, tag: string): Patient => ({
  ...blankPatient(`${name}/${tag}`, tag, fields.at),
  walk_in: action === "patient.receive",
});

export function blankPatient(id: string, tag: string, at: string): Patient {
  return {
    id,
    tag: tag || "no label yet",
    tagged: !!tag,
    category: null,
    status: "on_scene",
    area: "",
    hospital: null,
    former_hospitals: [],
    unit: null,
    vehicle: "",
    walk_in: false,
    alert: null,
    bed: "",
    merged_into: null,
    found_at: at,
    departed_at: null,
    eta: null,
    eta_estimated: false,
    arrived_at: null,
    received_at: null,
    assessments: [],
    ...NO_DETAILS,
    earlier_names: null,
    key_facts: null,
    vitals: null,
    replies: null,
    outcome: null,
    photos: null,
  };
}
