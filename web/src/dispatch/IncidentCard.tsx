import type { Summary } from "../api/types";
import { plural, timeOfDay } from "../ui/format";
import { INCIDENT_TYPES } from "../ui/labels";
import { Button, Drill, Tag } from "../ui/parts";

export function IncidentCard({
  incident,
  chosen,
  onClick,
}: {
  incident: Summary;
  chosen?: boolean;
  onClick(): void;
}) {
  const { address, type, commands, alarms, emergency, for_dispatch, units, on_scene, patients } = incident;
  return (
    <Button
      class={`incident-card ${emergency || alarms.length ? "alarm" : ""}`}
      aria-pressed={chosen}
      onClick={onClick}
    >
      <strong>
        <Drill on={incident.drill} /> {address}
      </strong>
      <span>
        {INCIDENT_TYPES[type]} · {timeOfDay(incident.opened_at, incident.timezone)} ·{" "}
        {incident.status === "closed" ? "closed" : `${on_scene} of ${plural(units, "unit")} on scene`}
        {patients > 0 && ` · ${plural(patients, "patient")}`}
      </span>
      {commands.map(({ name, holder_name }) => (
        <span key={name}>
          {name}: {holder_name}
        </span>
      ))}
      {emergency && <Tag variant="alarm">Emergency traffic</Tag>}
      {alarms.map((alarm) => (
        <Tag key={alarm} variant="alarm">
          {alarm}
        </Tag>
      ))}
      {chosen !== undefined && for_dispatch > 0 && <Tag variant="warning">{for_dispatch} for dispatch</Tag>}
    </Button>
  );
}
