// Starting, extending and ending a diversion, with nothing to type.

import { now } from "../live/clock";
import { closeDialog, Dialog, showDialog, showMenu } from "../ui/dialog";
import { choice, type Option } from "../ui/fields";
import { showForm, useSending } from "../ui/form";
import { timeAgo, timeOfDay } from "../ui/format";
import { Problem } from "../ui/Problem";
import { Button, Facts } from "../ui/parts";
import type { HospitalStatus } from "./feed";
import { report } from "./report";
import { type Diversion, diversionsNow, SERVICES, type Service, span } from "./standing";

const LONGEST_MINUTES = 720;
const DURATIONS = [30, 60, 120, 240, 480];
const EXTENSIONS = [30, 60, 120];
const REASONS: Record<Service, string[]> = {
  ed: ["No beds", "Critical care is full", "Short of staff", "Internal emergency", "Security threat"],
  trauma: ["Trauma bays are full", "No surgeon", "No operating room", "CT is down", "Short of blood"],
  stemi: ["Cath lab is in use", "Cath lab is down", "No cardiologist", "No beds"],
  stroke: ["CT is down", "No neurologist", "No beds"],
  burn: ["No burn beds", "No surgeon", "Short of staff"],
  pediatric: ["No pediatric beds", "No pediatrician", "Short of staff"],
  obstetric: ["Labor and delivery is full", "No obstetrician", "Newborn intensive care is full"],
};

const duration = (minutes: number) => (minutes < 60 ? `${minutes} min` : `${minutes / 60} h`);

/** Diverts a service that is open, or offers to extend or end its diversion. */
export function showService(hospital: HospitalStatus, service: Service): void {
  const diversion = diversionsNow(hospital, now()).find((one) => one.service === service);
  if (diversion) showDialog(<Diverting hospital={hospital} diversion={diversion} />);
  else showDivert(hospital, service);
}

export function chooseService(hospital: HospitalStatus, services: Service[]): void {
  showMenu(
    `${hospital.name}: which service?`,
    services.map((service) => [SERVICES[service], () => showService(hospital, service)]),
  );
}

function showDivert(hospital: HospitalStatus, service: Service): void {
  const whom = service === "ed" ? "any patients" : "patients who need it";
  const reasons = [...REASONS[service], "Another reason"].map((reason): Option => [reason, reason]);
  showForm<{ minutes: string; reason: string }>({
    title: `Divert: ${SERVICES[service]}`,
    intro: `Crews are advised not to bring ${whom} to ${hospital.name}. Those already on the way are told to call you. The diversion ends when its time is up.`,
    fields: [
      choice(
        "minutes",
        "For how long",
        DURATIONS.map((minutes): Option => [String(minutes), duration(minutes)]),
      ),
      choice("reason", "Why", reasons),
    ],
    values: { minutes: "60" },
    submit: "Divert",
    send: ({ minutes, reason }) =>
      report(hospital, "diversions", { service, minutes: Number(minutes), reason }),
  });
}

function Diverting({ hospital, diversion }: { hospital: HospitalStatus; diversion: Diversion }) {
  const { run, busy, error } = useSending(closeDialog);
  const { service, reason, until, by, reported_at } = diversion;
  const leftMs = () => Math.max(0, Date.parse(until) - now());
  const end = () => report(hospital, "diversions", { service, minutes: 0 });
  function extend(more: number): Promise<void> {
    const minutes = Math.min(LONGEST_MINUTES, Math.round(leftMs() / 60_000) + more);
    return report(hospital, "diversions", { service, minutes, reason });
  }
  return (
    <Dialog title={`Diverting: ${SERVICES[service]}`}>
      <Facts
        of={{
          Hospital: hospital.name,
          Until: `${timeOfDay(until, hospital.timezone)}, in ${span(leftMs())}`,
          Reason: reason,
          "Set by": `${by}, ${timeAgo(now() - Date.parse(reported_at))}`,
        }}
      />
      <fieldset class="choices extend">
        <legend>Extend it by</legend>
        {EXTENSIONS.map((more) => (
          <Button key={more} onClick={() => run(() => extend(more))}>
            {duration(more)}
          </Button>
        ))}
      </fieldset>
      <footer>
        {error && <Problem error={error} />}
        <Button variant="primary" aria-busy={busy} onClick={() => run(end)}>
          End diversion
        </Button>
      </footer>
    </Dialog>
  );
}
