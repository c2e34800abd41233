// An unsent entry in its author's words. These may go into the log, so they never hold a patient's identity.

import type { Given } from "../api/types";
import { alarmName, keptTray } from "../command/tray";
import { triageColor } from "../ems/patients";
import { keptDirectory } from "../live/directory";
import { lastKnownState } from "../live/feed";
import { overview } from "../live/overview";
import type { Entry } from "../live/queue";
import { isStandIn } from "../live/unsentAlerts";
import { ALERT_KINDS } from "../patient/words";
import { humanize, timeOfDay } from "../ui/format";

export function unitLabel(incident: number, key: string): string {
  const listed = [...keptTray(incident).units, ...(overview.value?.units ?? [])];
  const known = lastKnownState(incident)?.unit[key] ?? listed.find((unit) => unit.key === key);
  return known?.label ?? (key.split("/")[1] || "A crew");
}

export function hospitalName(incident: number, code: string | null | undefined): string {
  const listed = keptDirectory()?.hospitals.find((one) => one.code === code);
  return (lastKnownState(incident)?.hospital[code ?? ""] ?? listed)?.name ?? "the hospital";
}

/** In the incident's time zone, like the log. */
export const entryTime = (incident: number, at: string) =>
  timeOfDay(at, lastKnownState(incident)?.incident[incident]?.timezone);

const maydayDetails = (fields: Given<"mayday.declare">) =>
  (["location", "name", "air", "needs"] as const).flatMap((part) =>
    fields[part] ? `${humanize(part)}: ${fields[part]}` : [],
  );

const patient = (tag?: string | null) =>
  isStandIn(tag) ? "The alert's patient" : tag ? `Tag ${tag}` : "An untagged patient";

export function describeEntry({ incident, action, fields }: Entry): string {
  const unit = (key: string) => unitLabel(incident, key);
  switch (action) {
    case "patient.triage":
      return `${patient(fields.tag)} triaged ${triageColor(lastKnownState(incident), fields) ?? ""}`.trim();
    case "patient.update":
      return `${patient(fields.tag)}: details changed`;
    case "patient.move":
      return `${patient(fields.tag)} moved to ${fields.area}`;
    case "patient.transport":
    case "patient.load": {
      const tags = action === "patient.load" ? fields.tags : [fields.tag];
      const who = tags.length > 1 ? `Tags ${tags.join(", ")}` : patient(tags[0]);
      const vehicle = fields.unit ? unit(fields.unit) : fields.vehicle;
      return `${who} left for ${hospitalName(incident, fields.hospital)}${vehicle ? ` in ${vehicle}` : ""}`;
    }
    case "patient.receive":
      return `${patient(fields.tag)} arrived at ${hospitalName(incident, fields.hospital)}`;
    case "patient.alert":
      return `${ALERT_KINDS[fields.kind]} alert to ${hospitalName(incident, fields.hospital)} from ${unit(fields.unit)}`;
    case "patient.change_alert":
      return `${patient(fields.tag)}: alert changed to ${ALERT_KINDS[fields.kind]}`;
    case "patient.cancel_alert":
      return `${patient(fields.tag)}: alert canceled`;
    case "patient.redirect":
      return `${patient(fields.tag)} redirected to ${hospitalName(incident, fields.hospital)}`;
    case "patient.called_in":
      return `${patient(fields.tag)}: hospital reached by phone`;
    case "patient.eta":
      return `${patient(fields.tag)}: ETA ${fields.eta_minutes} min`;
    case "patient.vitals":
      return `${patient(fields.tag)}: a set of vitals`;
    case "patient.key_facts":
      return `${patient(fields.tag)}: key facts`;
    case "patient.arrive":
      return `${patient(fields.tag)} ${fields.arrived === false ? "has not yet arrived" : "arrived"} at the hospital`;
    case "patient.hand_over":
      return `${patient(fields.tag)}: care transferred`;
    case "callout.answer":
      return `Answer to the page: ${fields.answer === "not_coming" ? "not coming" : `to the ${fields.answer}`}`;
    case "unit.respond":
      return `${unit(fields.unit)} is responding`;
    case "unit.arrive":
      return `${unit(fields.unit)} is on scene${fields.count ? ` with a crew of ${fields.count}` : ""}`;
    case "unit.air":
      return `${unit(fields.unit)} is ${fields.on_air ? "on" : "off"} air`;
    case "unit.dispatch":
      return `${unit(fields.unit)} dispatched`;
    case "unit.add":
      return `${fields.callsign} added`;
    case "unit.assign":
      return `${unit(fields.unit)} assigned to ${[fields.task, fields.place].filter(Boolean).join(", ") || "a new supervisor"}`;
    case "unit.count":
      return `${unit(fields.unit)} has a crew of ${fields.count}`;
    case "unit.relieve":
      return `${unit(fields.unit)} to rehab${fields.relief ? `, relieved by ${unit(fields.relief)}` : ""}`;
    case "task_force.form":
      return `${unit(fields.unit)} has police cover, as a rescue task force`;
    case "unit.role":
      return `${unit(fields.unit)} has ${fields.title}`;
    case "incident.alarm":
      return `${alarmName(fields.level)} struck`;
    case "benchmark.mark": {
      const listed = lastKnownState(incident)?.rules.incident?.profile.benchmarks;
      const title = listed?.find(({ key }) => key === fields.key)?.title ?? humanize(fields.key);
      return fields.done === false ? `Taken back: ${title}` : title;
    }
    case "place.add":
      return `${fields.name} added to the board`;
    case "strategy.declare":
      return `Strategy: ${fields.strategy}`;
    case "par.start":
      return "PAR called";
    case "par.clock":
      if (fields.interval_s) return `PAR every ${fields.interval_s / 60} min`;
      return `PAR clock ${fields.paused ? "paused" : "resumed"}`;
    case "evacuation.order":
      return ["EVACUATE", fields.reason].filter(Boolean).join(". ");
    case "mayday.acknowledge":
      return "Mayday acknowledged";
    case "mayday.deploy":
      return `${unit(fields.unit)} deployed for the mayday`;
    case "mayday.check":
      return `Mayday checklist: ${fields.step}, ${fields.done === false ? "not done" : "done"}`;
    case "mayday.resolve":
      return ["Mayday resolved", fields.outcome].filter(Boolean).join(". ");
    case "par.answer":
      return `PAR: ${unit(fields.unit)} counted ${fields.count}`;
    case "evacuation.acknowledge":
      return `${unit(fields.unit)} acknowledged the evacuation`;
    case "hazard.report":
      return `Hazard: ${fields.text}`;
    case "log.note":
      return `Note: ${fields.text}`;
    case "mayday.declare":
      return [fields.unit ? `MAYDAY for ${unit(fields.unit)}` : "MAYDAY", ...maydayDetails(fields)].join(
        ". ",
      );
    case "mayday.update":
      return ["Mayday details", ...maydayDetails(fields)].join(". ");
    default:
      return humanize(action.replace(".", ": "));
  }
}
