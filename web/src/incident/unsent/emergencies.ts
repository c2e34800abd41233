import type { Mayday, Unit } from "../../api/types";
import type { Entry } from "../../live/queue";
import { assignmentOf, crewNames, isPresent } from "../board";
import { postName } from "../choices";
import { type Draft, named } from "./draft";
import { askAgain, callPar, excuse } from "./pars";
import { assigned } from "./units";

export function applyToEmergencies(draft: Draft, entry: Entry): void {
  const { action, fields } = entry;
  const evacuation = Object.values(draft.state.evacuation).find(({ ended_at }) => !ended_at);
  if (action === "mayday.declare") declare(draft, fields);
  else if (action === "evacuation.order" && !evacuation) evacuate(draft, fields);
  else if (
    action === "evacuation.acknowledge" &&
    evacuation &&
    evacuation === named(draft.state.evacuation, fields.evacuation)
  )
    draft.put("evacuation", evacuation, {
      outstanding: evacuation.outstanding.filter((unit) => unit !== fields.unit),
    });
  else if (action.startsWith("mayday.") && "id" in fields) {
    const mayday = named(draft.state.mayday, fields.id);
    if (mayday) draft.put("mayday", mayday, changeToMayday(draft, entry, mayday));
  }
}

const aboutCrew = (unit?: Unit) => ({
  unit: unit?.id ?? null,
  who: unit?.label ?? "Unknown crew",
  crew: unit ? crewNames(unit) : [],
  last_assignment: assignmentOf(unit),
  place: unit?.place ?? "",
  task: unit?.task ?? "",
  air_since: unit?.air_since ?? null,
});

function declare(draft: Draft, fields: Entry<"mayday.declare">["fields"]): void {
  const { ref, heard, at } = fields;
  if (!ref || !heard || named(draft.state.mayday, ref)) return;
  draft.put("mayday", {
    id: ref,
    ref,
    ...aboutCrew(draft.state.unit[fields.unit ?? ""]),
    status: "acknowledged",
    location: fields.location ?? "",
    name: fields.name ?? "",
    air: fields.air ?? "",
    needs: fields.needs ?? "",
    acknowledged_by: draft.me.name,
    command_has_it: draft.state.command.incident?.holder === draft.me.username,
    escalated: false,
    checked: [],
    deployed: [],
    declared_at: at,
    resolved_at: null,
  });
  callPar(draft, fields, "mayday");
}

function changeToMayday(draft: Draft, { action, fields }: Entry, mayday: Mayday): Partial<Mayday> {
  const byCommand = (fields.by ?? draft.me.username) === draft.state.command.incident?.holder;
  const acknowledged = {
    status: mayday.status === "open" ? "acknowledged" : mayday.status,
    command_has_it: mayday.command_has_it || byCommand,
  } as const;
  switch (action) {
    case "mayday.acknowledge":
      return acknowledged;
    case "mayday.update": {
      const { location, name, air, needs } = fields;
      const given = Object.entries({ location, name, air, needs }).filter(([, value]) => value);
      const unit = fields.unit === mayday.unit ? undefined : draft.state.unit[fields.unit ?? ""];
      if (unit) askAgain(draft, unit.id, mayday.ref, fields.at);
      return { ...Object.fromEntries(given), ...(unit && aboutCrew(unit)) };
    }
    case "mayday.check": {
      const others = mayday.checked.filter((step) => step !== fields.step);
      return { checked: fields.done === false ? others : [...others, fields.step] };
    }
    case "mayday.deploy": {
      const { unit: key, at } = fields;
      const unit = draft.state.unit[key];
      if (!unit || mayday.deployed.some((sent) => sent.unit === key)) return {};
      const task = `${postName(draft, "rescue_crew")} deployed`;
      draft.put("unit", assigned(draft, unit, { at, task, place: mayday.place, duty: "interior" }));
      excuse(draft, key, at);
      return { ...acknowledged, deployed: [...mayday.deployed, { unit: key, at }] };
    }
    case "mayday.resolve":
      return { status: "resolved", resolved_at: fields.at };
    default:
      return {};
  }
}

function evacuate(draft: Draft, fields: Entry<"evacuation.order">["fields"]): void {
  if (!fields.ref || named(draft.state.evacuation, fields.ref)) return;
  draft.put("evacuation", {
    id: fields.ref,
    ref: fields.ref,
    reason: fields.reason ?? "",
    by: draft.me.name,
    ordered_at: fields.at,
    ended_at: null,
    outstanding: Object.values(draft.state.unit)
      .filter(isPresent)
      .map(({ id }) => id),
  });
  callPar(draft, fields, "evacuation");
}
