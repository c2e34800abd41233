import type { Unit } from "../api/types";
import { Requests } from "../command/Requests";
import { crewItems } from "../command/unitMenu";
import { showLoad } from "../ems/Load";
import { waiting } from "../ems/patients";
import { type Board, isPresent, leftCommanderBehind } from "../incident/board";
import { Prompts, usePrompts } from "../incident/Due";
import { offerForm, openForm } from "../incident/forms";
import { NotSentLines, RadioWords } from "../incident/Log";
import { Timer } from "../incident/Timer";
import { overview } from "../live/overview";
import { useStore } from "../live/store";
import { Link } from "../shell/router";
import { type MenuItem, showMenu } from "../ui/dialog";
import { Button, NotSent, Panel } from "../ui/parts";
import { arrive } from "./arrival";
import { Briefing } from "./Briefing";

export function CrewScreen({ board }: { board: Board }) {
  const unit = board.myUnit;
  const prompts = usePrompts(board, ({ person }) => person === board.me.username);
  const next = unit && nextStatus(board, unit);
  const carries =
    unit?.status === "on_scene" &&
    ["ambulance", "helicopter", "bus"].includes(unit.kind) &&
    board.may("patient.load");
  return (
    <main class="crew">
      {unit ? <Assignment board={board} unit={unit} /> : <ChooseUnit board={board} />}
      {next && (
        <Button variant="primary" size="big" onClick={next[1]}>
          {next[0]}
        </Button>
      )}
      {prompts.length > 0 && (
        <Panel title="For you">
          <Prompts board={board} prompts={prompts} />
        </Panel>
      )}
      <div class="segments">
        <Link to={`/incidents/${board.id}/triage`} class="button">
          Triage
        </Link>
        {carries && (
          <Button
            onClick={() =>
              showLoad(
                board,
                waiting(board.state)
                  .slice(0, 1)
                  .map(({ tag }) => tag),
              )
            }
          >
            Transport
          </Button>
        )}
        <Button onClick={() => showMenu(unit?.label ?? "More", moreItems(board, unit))}>More</Button>
      </div>
      {board.notSent.length > 0 && (
        <Panel title="Waiting to be sent">
          <ol class="log">
            <NotSentLines board={board} />
          </ol>
        </Panel>
      )}
      <RadioWords board={board} />
      {!board.inCharge && <Requests board={board} withDispatch={false} />}
      <Briefing board={board} />
    </main>
  );
}

function nextStatus(board: Board, unit: Unit): MenuItem {
  const { id } = unit;
  const aboard = unit.crew.some(({ username }) => username === board.me.username);
  if (board.pendingEntry("unit.arrive", id)) return null;
  switch (unit.status) {
    case "dispatched":
      return unit.responding_at
        ? ["On scene", () => arrive(board, id)]
        : ["Responding", () => board.tap("unit.respond", { unit: id })];
    case "on_scene":
      if (!aboard && board.me.role !== "guest") return ["I am on scene too", () => arrive(board, id)];
      return (
        !board.command("incident") &&
        !board.command("ems") &&
        board.rules().command_optional_for.includes(board.incident.type) && [
          "Clear, in service",
          () => board.tap("unit.return", { unit: id, in_service: true }),
        ]
      );
    case "transporting":
      return board.open
        ? !unit.aboard && ["Back on scene", () => arrive(board, id)]
        : ["Back in service", () => board.tap("unit.return", { unit: id, in_service: true })];
    case "releasing":
      if (unit.release?.signoffs.length) return null;
      // Where its commander stayed on scene, the headcount is the commander's.
      return unit.headcount === null || leftCommanderBehind(unit)
        ? ["Count and leave", () => openForm(board, "unit.confirm_release", { unit: id })]
        : [
            `All ${unit.headcount} with me: leaving`,
            () => board.tap("unit.confirm_release", { unit: id, count: unit.headcount ?? 0 }),
          ];
    case "released":
      return (
        !unit.reassigned_to && [
          "Back in service",
          () => board.tap("unit.return", { unit: id, in_service: true }),
        ]
      );
    case "cancelled":
      return (
        unit.may_continue && board.open && ["Continue anyway", () => board.tap("unit.continue", { unit: id })]
      );
    default:
      return null;
  }
}

function Assignment({ board, unit }: { board: Board; unit: Unit }) {
  const position = board.state.position[unit.position ?? ""];
  const role =
    ["incident", "ems"]
      .map((which) => board.command(which))
      .find((command) => command?.holder === board.me.username)?.name ?? board.position?.title;
  const calledOut = board.evacuation ? "Evacuate, and stay out" : "Evacuation lifted. Wait for an assignment";
  const teams = board.units.filter((team) => team.split_from === unit.id && isPresent(team));
  const headline = {
    dispatched: `Respond to ${board.incident.address}`,
    on_scene:
      board.isCalledOut(unit) && !role
        ? calledOut
        : (unit.task ?? role ?? "On scene. Wait for an assignment"),
    transporting: unit.aboard ? unit.task : "Patients handed off",
    releasing: unit.reassigned_to
      ? `Reassigned to ${unit.reassigned_to}. Tell command, and count your crew out first`
      : unit.release?.signoffs.length
        ? `Released. Get a sign-off from ${unit.release.signoffs[0]}`
        : "Released. Count your crew",
    released: unit.reassigned_to ? `Respond to ${unit.reassigned_to}` : "Released. Return to quarters",
    returned: unit.in_service ? "In service" : "Out of service",
    cancelled: "Canceled",
  }[unit.status];
  const since =
    unit.status === "dispatched" ? unit.dispatched_at : unit.status === "on_scene" && unit.task_since;
  return (
    <section class="assignment" aria-label="My assignment">
      <p>
        <strong>{unit.label}</strong> {since && <Timer board={board} since={since} />}
      </p>
      <h2>{headline}</h2>
      {unit.place && unit.status === "on_scene" && <p>{unit.place}</p>}
      {teams.map(({ id, label, headcount }) => (
        <p key={id}>
          <strong>{label}</strong>, {headcount} of your crew, is on scene and answers PARs separately.
        </p>
      ))}
      {board.isNotSent(unit) && (
        <p>
          <NotSent /> Command cannot see your latest status. Give it by radio.
        </p>
      )}
      {position && (
        <p>
          Report to {position.title}
          {position.holder_name && `: ${position.holder_name}`}
        </p>
      )}
      {role && (
        <p>
          You are {role}
          {board.position?.pending && ", once you read it back"}.
        </p>
      )}
      {unit.air_since && (
        <p>
          On air <Timer board={board} since={unit.air_since} />
        </p>
      )}
    </section>
  );
}

function ChooseUnit({ board }: { board: Board }) {
  const usual =
    useStore(overview)?.units.filter(({ key, incident }) => key === board.me.unit && !incident) ?? [];
  const own = board.working
    .filter(({ agency }) => agency === board.me.agency)
    .map(({ id, label }) => ({ key: id, label }));
  if (!board.open) return null;
  return (
    <Panel title="Which unit are you with?">
      <div class="menu">
        {[...usual, ...own].map(({ key, label }) => (
          <Button key={key} onClick={() => arrive(board, key)}>
            On scene with {label}
          </Button>
        ))}
        <Button onClick={board.offer("crew.check_in", { person: board.me.username })}>On scene by POV</Button>
      </div>
    </Panel>
  );
}

function moreItems(board: Board, unit: Unit | undefined): MenuItem[] {
  const command = board.command("incident");
  return [
    unit?.status === "dispatched" &&
      board.may("crew.add") && [
        "On scene, with the whole crew",
        offerForm(board, "unit.arrive", { unit: unit.id }),
      ],
    ...(unit ? crewItems(board, unit) : []),
    unit?.status === "releasing" && [
      "Leave with a different count",
      offerForm(board, "unit.confirm_release", { unit: unit.id }),
    ],
    unit?.status === "releasing" && unit.away && ["Back on scene", () => arrive(board, unit.id)],
    unit?.status === "released" &&
      !unit.reassigned_to && [
        "Back, but out of service",
        () => board.tap("unit.return", { unit: unit.id, in_service: false }),
      ],
    !command && ["Establish command", offerForm(board, "command.establish", { function: "incident" })],
    !command &&
      board.rules().may_pass_command && ["Report and pass command", offerForm(board, "command.pass")],
    !board.command("ems") && [
      "Establish EMS Command",
      offerForm(board, "command.establish", { function: "ems" }),
    ],
    command &&
      command.holder !== board.me.username && [
        "Request command",
        board.offer("command.request", { function: "incident" }),
      ],
    ["Report a hazard", offerForm(board, "hazard.report")],
    ["Search complete", offerForm(board, "search.record")],
    ["Request a helicopter", offerForm(board, "helicopter.request")],
    ["Add note", offerForm(board, "log.note")],
  ];
}
