import type { CommandFunction } from "../api/types";
import type { Board } from "../incident/board";
import { humanize } from "../ui/format";
import { Tag } from "../ui/parts";

/** What has been declared, and stays true until it is changed. The command board shows some of it elsewhere. */
export function Standing({ board, which = "incident" }: { board: Board; which?: CommandFunction }) {
  const { incident, state } = board;
  const [command, ems] = [board.command(which), board.command("ems")];
  const strategy = state.clocks.clocks?.strategy;
  const seats = Object.values(state.seat).map(({ agency_name }) => agency_name);
  return (
    <p class="tags">
      {command?.takeover_reason && <Tag variant="warning">Emergency takeover: {command.takeover_reason}</Tag>}
      {command?.mode === "combative" && <Tag>Combative, as {command.designation}</Tag>}
      {which === "incident" && ems && <Tag>EMS Command: {ems.holder_name}</Tag>}
      {which === "ems" && strategy && <Tag>{humanize(strategy)}</Tag>}
      {incident.stabilized_at && <Tag>{incident.under_control_at ? "Under control" : "Stabilized"}</Tag>}
      {seats.length > 0 && <Tag>Unified: {seats.join(", ")}</Tag>}
      {Object.values(state.channel).map(({ id, name, purpose, function: side }) => (
        <Tag key={id}>
          {side === "ems" ? `EMS ${purpose}` : humanize(purpose)}: {name}
        </Tag>
      ))}
      {command?.report_writer && <Tag>Report writer: {command.report_writer}</Tag>}
    </p>
  );
}
