import type { Action, CommandFunction, Given } from "../api/types";
import type { Board } from "../incident/board";
import { offerForm } from "../incident/forms";
import { PLAN_PARTS } from "../incident/forms/plan";
import { humanize } from "../ui/format";
import type { IconName } from "../ui/Icon";
import { Button, ButtonGrid, CheckOff, Empty, Facts, Panel } from "../ui/parts";

export function PlanScreen({ board }: { board: Board }) {
  const { state } = board;
  const formButton = <A extends Action>(label: string, action: A, fields?: Given<A>) => (
    <Button onClick={offerForm(board, action, fields)}>{label}</Button>
  );
  const tool = (label: string, icon: IconName, action: Action) => (
    <Button variant="quiet" icon={icon} onClick={offerForm(board, action)}>
      {label}
    </Button>
  );
  const side = board.ownFunction;
  const plan = state.plan.plan;
  const rescue = state.rescue.rescue;
  const zone = state.landing_zone.landing_zone;
  const searches = Object.values(state.search).map(({ id, complete, radius_ft, at }) => [
    `${humanize(id)} search`,
    `${complete ? "Complete" : "Not complete"}${radius_ft ? `, ${radius_ft} ft` : ""}, ${board.time(at)}`,
  ]);
  const channels = Object.values(state.channel).map((channel) => [
    `${channel.function === "ems" ? "EMS " : ""}${channel.purpose} channel`,
    channel.name,
  ]);
  const places = (kind: string) =>
    Object.values(state.marker)
      .filter((marker) => marker.kind === kind)
      .map(({ label }) => label || "on the map")
      .join("; ");
  return (
    <main class="plan">
      <div class="column">
        <Worksheet board={board} which="incident" />
        {state.command.ems && <Worksheet board={board} which="ems" />}
      </div>
      <div class="column">
        <Panel title="Objectives" tools={tool("Add", "add", "objective.add")}>
          {!Object.keys(state.objective).length && (
            <Empty icon="target">No objectives yet. Everyone in a unified command shares them.</Empty>
          )}
          {Object.values(state.objective).map(({ id, text, done, author }) => (
            <CheckOff
              key={id}
              done={done}
              disabled={!board.may("objective.mark")}
              onClick={() => board.tap("objective.mark", { id, done: !done })}
              note={author}
            >
              {text}
            </CheckOff>
          ))}
        </Panel>
        <Panel
          title={plan ? `Action plan, revision ${plan.revision}` : "Action plan"}
          tools={tool(plan ? "Revise" : "Write", "note", "plan.revise")}
        >
          {plan ? (
            <Facts
              of={{
                ...Object.fromEntries(PLAN_PARTS.map(([part, label]) => [label, plan[part]])),
                By: `${plan.author}, ${board.time(plan.at)}`,
              }}
            />
          ) : (
            <Empty icon="plan">No action plan has been written.</Empty>
          )}
        </Panel>
      </div>
      <div class="column">
        <Panel title="The scene">
          <Facts
            of={{
              "Command post": board.command("incident")?.post,
              "EMS post": board.command("ems")?.post,
              Staging: places("staging"),
              Hazards: places("hazard"),
              "Site command": board.incident.agencies.find(({ code }) => code === board.incident.site_command)
                ?.name,
              District: board.incident.district,
              Vehicles: board.incident.vehicles,
              Rules: board.rules().title,
              ...Object.fromEntries(channels),
            }}
          />
          <ButtonGrid>
            {formButton("Command post", "command.post", { function: side })}
            {formButton("Staging", "marker.place", { kind: "staging" })}
            {formButton("Channel", "channel.assign", { function: side })}
            {formButton("Incident details", "incident.describe")}
            {formButton("Media release", "media.release")}
            {formButton("Outside agency", "agency.coordinate")}
          </ButtonGrid>
        </Panel>
        <Panel title="Rescue">
          {!rescue && !searches.length && <Empty>No rescue or search has been reported.</Empty>}
          <Facts
            of={{
              Victims: rescue?.victims,
              Location: rescue?.location,
              Condition: rescue?.condition,
              Plan: rescue?.plan,
              Needs: rescue?.resources,
              Progress: rescue?.progress,
              By: rescue && `${rescue.by}, ${board.time(rescue.at)}`,
              ...Object.fromEntries(searches),
            }}
          />
          <ButtonGrid>
            {formButton("Rescue report", "rescue.report")}
            {formButton("Search complete", "search.record")}
          </ButtonGrid>
        </Panel>
        {zone && (
          <Panel title="Landing zone" tools={tool("Checklist", "plan", "landing_zone.update")}>
            <Facts
              of={{
                Status: zone.missing.length ? `Still needed: ${zone.missing.join(", ")}` : "Ready",
                Coordinates: zone.coordinates,
                Size:
                  zone.length_ft &&
                  (zone.width_ft ? `${zone.length_ft} x ${zone.width_ft} ft` : `${zone.length_ft} ft long`),
                Obstacles: zone.obstacles,
                Wind: zone.wind,
                Officer: zone.officer,
                Channel: zone.channel,
              }}
            />
          </Panel>
        )}
      </div>
    </main>
  );
}

function Worksheet({ board, which }: { board: Board; which: CommandFunction }) {
  const lines = board.state.worksheet[which]?.lines ?? [];
  return (
    <Panel title={which === "ems" ? "EMS worksheet" : "Worksheet"}>
      {[...new Set(lines.map(({ group }) => group))].map((group) => (
        <div key={group}>
          <h3>{humanize(group)}s</h3>
          {lines
            .filter((line) => line.group === group)
            .map(({ title, done_at, at_once }) => (
              <CheckOff
                key={title}
                done={!!done_at}
                disabled={!board.may("worksheet.tick", { function: which })}
                onClick={() => board.tap("worksheet.tick", { function: which, title, done: !done_at })}
                note={done_at ? board.time(done_at) : at_once && "right away"}
              >
                {title}
              </CheckOff>
            ))}
        </div>
      ))}
    </Panel>
  );
}
