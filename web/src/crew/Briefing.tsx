import type { Board } from "../incident/board";
import { humanize, numberOf } from "../ui/format";
import { INCIDENT_TYPES } from "../ui/labels";
import { Facts, Panel } from "../ui/parts";

const NOT_GIVEN = <span class="faint">Not given</span>;

export function Briefing({ board }: { board: Board }) {
  const { state } = board;
  const command = board.command("incident");
  const ems = board.command("ems");
  const marked = (kind: string) =>
    Object.values(state.marker)
      .filter((marker) => marker.kind === kind)
      .map(({ label }) => label || "see the map");
  const lines = (items: unknown[]) => items.filter(Boolean).join("\n");
  const short = board.rules().short_name_on_scene && command?.mode === "formal";
  return (
    <Panel title="Briefing" class="briefing">
      <Facts
        of={{
          Incident: `${INCIDENT_TYPES[board.incident.type]}, ${board.incident.address}`,
          Number: numberOf(board.incident),
          Command: command
            ? `${command.designation}: ${command.holder_name}${short ? '. On scene, call "Command"' : ""}`
            : board.open
              ? "Nobody yet"
              : "Terminated",
          "Emergency takeover": command?.takeover_reason,
          "EMS Command": ems?.holder_name,
          "Command post": lines([command?.post, ...marked("command_post")]),
          Strategy: humanize(state.clocks.clocks?.strategy ?? ""),
          Objectives:
            lines(Object.values(state.objective).map(({ text, done }) => !done && text)) || NOT_GIVEN,
          Hazards: lines([command?.report.hazards, ...marked("hazard")]) || (
            <span class="faint">None reported</span>
          ),
          Staging: lines(marked("staging")) || NOT_GIVEN,
          Channels:
            lines(
              Object.values(state.channel).map(
                (channel) =>
                  `${channel.name} (${channel.function === "ems" ? "EMS " : ""}${channel.purpose})`,
              ),
            ) || NOT_GIVEN,
        }}
      />
    </Panel>
  );
}
