import { download, get } from "../api/http";
import type { FieldsOf, Schemas } from "../api/types";
import type { Board } from "../incident/board";
import { whileLoading } from "../ui/dialog";
import { dateTime, select, text, textArea } from "../ui/fields";
import { showForm } from "../ui/form";
import { humanize } from "../ui/format";
import { Button, ButtonGrid, Panel } from "../ui/parts";
import { showError } from "../ui/toasts";

const REPORTS = {
  "ics-201.pdf": "ICS 201 Briefing",
  "ics-206.pdf": "ICS 206 Medical plan",
  "ics-207.pdf": "ICS 207 Org chart",
  "ics-211.pdf": "ICS 211 Check-in",
  "ics-214.pdf": "ICS 214 Activity log",
  "ics-221.pdf": "ICS 221 Check-out",
  "after-action.pdf": "This review, PDF",
  "patients.pdf": "Patients, PDF",
  "patients.csv": "Patients, CSV",
  "units.pdf": "Unit times, PDF",
  "units.csv": "Unit times, CSV",
  "cap.xml": "Incident alert (CAP XML)",
  "have.xml": "Hospital status (HAVE XML)",
};

const fetchReport = (board: Board, name: string) =>
  download(`incidents/${board.id}/reports/${name}`, `incident-${board.incident.number}-${name}`);

/** A datetime-local field has no zone, and means the device's. */
const local = (moment?: string) =>
  moment &&
  new Date(Date.parse(moment) - new Date(moment).getTimezoneOffset() * 60_000).toISOString().slice(0, 19);

async function showFireReport(board: Board): Promise<void> {
  const { types } = await whileLoading(get<Schemas["NerisTypes"]>("neris-types/"));
  const answers = board.state.fire_report.fire_report?.answers ?? {};
  const command = board.state.command.incident;
  const hint = "Use this device's time zone. Dispatch has the time.";
  showForm<FieldsOf<"fire_report.answer">>({
    title: "Fire report for NERIS",
    intro: `${command ? `${command.report_writer ?? command.holder_name} writes this report. ` : ""}Muster fills in the address, the units and their times, and needs these answers for the rest. The file is a draft to review, and is not sent to NERIS.`,
    fields: [
      text("department_neris_id", "Department's NERIS ID", { required: true, hint: "FD and eight digits." }),
      select(
        "incident_type",
        "What was found",
        types.map((type) => [type, type.toLowerCase().split("||").map(humanize).join(": ")]),
        { required: true },
      ),
      dateTime("call_arrival", "Call received", { required: true, hint }),
      dateTime("call_answered", "Call answered", { required: true, hint }),
      textArea("narrative", "Outcome"),
    ],
    edits: {
      ...answers,
      call_arrival: local(answers.call_arrival),
      call_answered: local(answers.call_answered),
    },
    submit: "Save and download the draft",
    send(values) {
      const exact = (moment?: string | null) => moment && new Date(moment).toISOString();
      return board.act("fire_report.answer", {
        ...values,
        call_arrival: exact(values.call_arrival),
        call_answered: exact(values.call_answered),
      });
    },
    afterward: () => fetchReport(board, "neris.json"),
  });
}

export function Reports({ board }: { board: Board }) {
  return (
    <Panel title="Reports">
      <ButtonGrid>
        {Object.entries(REPORTS).map(([name, label]) => (
          <Button key={name} icon="download" onClick={() => fetchReport(board, name).catch(showError)}>
            {label}
          </Button>
        ))}
        <Button
          icon="report"
          onClick={board.may("fire_report.answer") ? () => showFireReport(board).catch(showError) : undefined}
        >
          Fire report, NERIS
        </Button>
      </ButtonGrid>
    </Panel>
  );
}
