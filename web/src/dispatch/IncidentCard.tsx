import type { Summary } from "../api/types";
import { counted, timeOfDay, words } from "../ui/format";
import { Button, Drill, Tag } from "../ui/parts";

export function IncidentCard({
  incident,
  chosen,
  press,
}: {
  incident: Summary;
  chosen?: boolean;
  press(): void;
}) {
  const { address, type, commands, alarms, emergency, for_dispatch, units, on_scene, patients } = incident;
  return (
    <Button
      look={`incident-card ${emergency || alarms.length ? "alarm" : ""}`}
      aria-pressed={chosen}
      press={press}
    >
      <strong>
        <Drill on={incident.drill} /> {address}
      </strong>
      <span>
        {words(type)} · {timeOfDay(incident.opened_at, incident.timezone)} ·{" "}
        {incident.status === "closed" ? "closed" : `${on_scene} of ${counted(units, "unit")} on scene`}
        {patients > 0 && ` · ${counted(patients, "patient")}`}
      </span>
      {commands.map(({ name, holder_name }) => (
        <span key={name}>
          {name}: {holder_name}
        </span>
      ))}
      {emergency && <Tag look="alarm">Emergency traffic</Tag>}
      {alarms.map((alarm) => (
        <Tag key={alarm} look="alarm">
          {alarm}
        </Tag>
      ))}
      {chosen !== undefined && for_dispatch > 0 && <Tag look="warning">{for_dispatch} for dispatch</Tag>}
    </Button>
  );
}
