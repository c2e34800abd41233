import { useState } from "preact/hooks";
import { download } from "../api/http";
import type { FieldsOf } from "../api/types";
import { Beds, diverting } from "../ems/Hospitals";
import type { Board } from "../incident/board";
import { openForm } from "../incident/forms";
import { COLOR_COUNTS } from "../incident/forms/medical";
import { useNow } from "../live/clock";
import { Form } from "../ui/form";
import { dotted, numberOf, timeAgo } from "../ui/format";
import { Icon } from "../ui/Icon";
import { INCIDENT_ICONS, INCIDENT_TYPES } from "../ui/labels";
import { Button, ButtonGrid, CheckOff, Panel, Row, Rows, Tag } from "../ui/parts";
import { showError } from "../ui/toasts";

export function IncidentPanel({ board }: { board: Board }) {
  const now = useNow();
  const [sent, setSent] = useState(0);
  const { incident, state } = board;
  const hospital = state.hospital[board.me.hospital ?? ""];
  const estimate = state.estimate.estimate;
  if (!hospital) return null;
  const diversion = diverting(hospital, now);
  return (
    <Panel
      title={`${incident.drill ? "DRILL: " : ""}${INCIDENT_TYPES[incident.type]}, ${incident.address}`}
      icon={INCIDENT_ICONS[incident.type]}
      subtitle={dotted(numberOf(incident), `opened ${board.time(incident.opened_at)}`)}
      class={incident.drill ? "drill" : ""}
      tools={!board.open && <Tag>Scene closed</Tag>}
    >
      {estimate && (
        <p class="estimate">
          At the scene:{" "}
          <strong>
            {estimate.red} red, {estimate.yellow} yellow, {estimate.green} green
          </strong>
          <small>
            Estimate from {estimate.by}, {timeAgo(now - Date.parse(estimate.at))}
          </small>
        </p>
      )}
      <h3>Beds available{incident.drill ? ", in this drill" : ", across all incidents"}</h3>
      <Beds hospital={hospital} />
      {diversion && (
        <p>
          <Tag variant="alarm">
            On diversion until {board.time(diversion.until)}, by {diversion.by}
          </Tag>
        </p>
      )}
      <h3>How many can you take now, including those en route?</h3>
      <Form<FieldsOf<"hospital.capacity">>
        key={sent}
        done={() => setSent(sent + 1)}
        fields={COLOR_COUNTS}
        submit="Send bed count"
        send={(values) => board.act("hospital.capacity", values)}
      />
      <ButtonGrid>
        <Button icon="walk" onClick={() => openForm(board, "patient.receive")}>
          Walk-in
        </Button>
        <Button
          icon="download"
          onClick={() =>
            download(`incidents/${board.id}/reports/patients.pdf`, "patients.pdf").catch(showError)
          }
        >
          Patient list
        </Button>
        <Button icon="message" onClick={() => openForm(board, "hospital.message")}>
          Message EMS
        </Button>
        <Button
          icon="divert"
          onClick={() =>
            diversion ? board.tap("hospital.divert", { minutes: 0 }) : openForm(board, "hospital.divert")
          }
        >
          {diversion ? "End diversion" : "Diversion"}
        </Button>
        <CheckOff
          done={hospital.disaster_plan}
          onClick={() => board.tap("hospital.disaster_plan", { active: !hospital.disaster_plan })}
        >
          Disaster plan
        </CheckOff>
      </ButtonGrid>
      <Rows>
        {Object.values(state.message)
          .slice(-5)
          .reverse()
          .map(({ id, at, by, text, from_hospital, read }) => (
            <Row
              key={id}
              lead={<Icon name="message" />}
              detail={dotted(`${board.time(at)}, ${by}`, from_hospital && (read ? "read" : "not read yet"))}
            >
              {text}
            </Row>
          ))}
      </Rows>
    </Panel>
  );
}
