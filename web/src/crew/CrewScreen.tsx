import { AlertsOnCall } from "../alert";
import type { Unit } from "../api/types";
import { CallPanel, hasCallDetails, showCall } from "../call";
import { Callouts } from "../callouts";
import { Requests } from "../command/Requests";
import { crewItems } from "../command/unitMenu";
import { showLoad } from "../ems/Load";
import { waiting } from "../ems/patients";
import { type Board, leftCommanderBehind } from "../incident/board";
import { Prompts } from "../incident/Due";
import { offerForm, openForm } from "../incident/forms";
import { NotSentLines, RadioWords } from "../incident/Log";
import { usePrompts } from "../incident/prompts";
import { overview } from "../live/overview";
import { useStore } from "../live/store";
import { type MenuItem, showMenu } from "../ui/dialog";
import { Button, ButtonGrid, ButtonRow, LinkButton, Panel } from "../ui/parts";
import { Assignment } from "./Assignment";
import { arrive } from "./arrival";
import { Briefing } from "./Briefing";

export function CrewScreen({ board }: { board: Board }) {
  const unit = board.myUnit;
  const prompts = usePrompts(board, ({ person }) => board.speaksFor(person));
  const next = unit && nextStatus(board, unit);
  const carries =
    unit?.status === "on_scene" &&
    ["ambulance", "helicopter", "bus"].includes(unit.kind) &&
    board.may("patient.load");
  // Someone with no unit here has usually come to answer one, so for them it is first.
  const requests = !board.inCharge && <Requests board={board} withDispatch={false} />;
  return (
    <main class="crew">
      <div class="column">
        {!unit && requests}
        {unit ? <Assignment board={board} unit={unit} /> : <ChooseUnit board={board} />}
        {next && (
          <Button variant="primary" size="big" onClick={next[1]}>
            {next[0]}
          </Button>
        )}
        <Callouts board={board} />
        {unit && <AlertsOnCall board={board} unit={unit} />}
        {prompts.length > 0 && (
          <Panel title="For you">
            <Prompts board={board} prompts={prompts} />
          </Panel>
        )}
        <ButtonRow>
          <LinkButton to={`/incidents/${board.id}/triage`} icon="triage">
            Triage
          </LinkButton>
          {carries && (
            <Button
              icon="ambulance"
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
          <Button icon="more" onClick={() => showMenu(unit?.label ?? "More", moreItems(board, unit))}>
            More
          </Button>
        </ButtonRow>
        {board.notSent.length > 0 && (
          <Panel title="Waiting to be sent">
            <ol class="log">
              <NotSentLines board={board} />
            </ol>
          </Panel>
        )}
        <RadioWords board={board} />
        {unit && requests}
      </div>
      <div class="column">
        {hasCallDetails(board) && <CallPanel board={board} />}
        <Briefing board={board} />
      </div>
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
      if (!aboard && board.me.role !== "guest" && !board.me.tablet)
        return ["I am on scene too", () => arrive(board, id)];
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

function ChooseUnit({ board }: { board: Board }) {
  const usual =
    useStore(overview)?.units.filter(({ key, incident }) => key === board.me.unit && !incident) ?? [];
  const own = board.working
    .filter(({ agency }) => agency === board.me.agency && !board.me.tablet)
    .map(({ id, label }) => ({ key: id, label }));
  if (!board.open) return null;
  return (
    <Panel title="Which unit are you with?">
      <ButtonGrid>
        {[...usual, ...own].map(({ key, label }) => (
          <Button key={key} onClick={() => arrive(board, key)}>
            On scene with {label}
          </Button>
        ))}
        {!board.me.tablet && (
          <Button onClick={board.offer("crew.check_in", { person: board.me.username })}>
            On scene by POV
          </Button>
        )}
      </ButtonGrid>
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
      !board.speaksFor(command.holder) && [
        "Request command",
        board.me.tablet
          ? offerForm(board, "command.request", { function: "incident" })
          : board.offer("command.request", { function: "incident" }),
      ],
    ["Page members", offerForm(board, "callout.page")],
    ["Report a hazard", offerForm(board, "hazard.report")],
    ["Search complete", offerForm(board, "search.record")],
    ["Request a helicopter", offerForm(board, "helicopter.request")],
    ["Call details", () => showCall(board)],
    ["Add note", offerForm(board, "log.note")],
  ];
}
