// A hospital's bed count, its disaster plan and its settings.

import type { Schemas } from "../api/types";
import { ALERT_KINDS } from "../patient/words";
import { count, multipleChoice, optionsOf, textArea } from "../ui/fields";
import { showForm } from "../ui/form";
import type { HospitalStatus } from "./feed";
import { report } from "./report";

type Settings = Schemas["HospitalSettings"];

export function showBeds(hospital: HospitalStatus): void {
  // The last count is the place to start, since what remains has had the inbound patients taken off already.
  const last = hospital.beds?.reported;
  showForm<Schemas["Tally"]>({
    title: "Beds available",
    intro: `How many more patients can ${hospital.name} take now? Muster takes off those who are on the way.`,
    fields: [
      count("red", "Red", { required: true }),
      count("yellow", "Yellow", { required: true }),
      count("green", "Green", { required: true }),
    ],
    values: last,
    submit: "Report beds",
    send: (beds) => report(hospital, "beds", beds),
  });
}

export function showDisasterPlan(hospital: HospitalStatus): void {
  const active = !hospital.disaster_plan;
  showForm({
    title: "Disaster plan",
    intro: active
      ? `This is not a diversion. Crews and dispatch still see ${hospital.name} as open.`
      : `The disaster plan is active at ${hospital.name}.`,
    fields: [],
    submit: active ? "Activate the plan" : "Deactivate the plan",
    send: () => report(hospital, "disaster-plan", { active }),
  });
}

export function showSettings(hospital: HospitalStatus, settings: Settings): void {
  showForm<Partial<Omit<Settings, "bed_names"> & { bed_names: string }>>({
    title: "Settings",
    fields: [
      multipleChoice("alarm_kinds", "Alerts that sound an alarm", optionsOf(ALERT_KINDS), {
        hint: "The others appear on the screen without a sound.",
      }),
      count("offload_target_minutes", "Offload target, in minutes", {
        required: true,
        min: 1,
        max: 240,
        hint: "Dispatch and EMS supervisors see any ambulance that waits longer.",
      }),
      textArea("bed_names", 'Choices under "Give a bed"', { hint: "Put one on each line." }),
    ],
    edits: { ...settings, bed_names: settings.bed_names.join("\n") },
    submit: "Save",
    send: ({ bed_names, ...others }) =>
      report(hospital, "settings", {
        ...others,
        bed_names: bed_names?.split("\n").filter((name) => name.trim()),
      }),
  });
}
