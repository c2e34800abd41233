import type { CommandFunction, Position, Unit } from "../api/types";
import { type Board, isPresent } from "../incident/board";
import { offerForm } from "../incident/forms";
import { reportingTo } from "../incident/forms/plan";
import { RadioWords } from "../incident/Log";
import { Timer } from "../incident/Timer";
import { type MenuItem, showMenu } from "../ui/dialog";
import { draggable } from "../ui/drag";
import { classes, dotted } from "../ui/format";
import { Icon } from "../ui/Icon";
import { unitIcon } from "../ui/labels";
import { Empty, Tag, UnitChip, UnitChips } from "../ui/parts";
import { showError } from "../ui/toasts";
import { reportTo } from "./assignments";
import { policeSeatIsEmpty } from "./PoliceSeat";
import { showUnit } from "./unitMenu";

export function OrgChart({ board }: { board: Board }) {
  const top = board.command("incident") || !board.command("ems") ? "incident" : "ems";
  return (
    <main class="chart-screen">
      <Empty>Tap a box to fill it or add below it. Drag a box or a unit onto its new supervisor.</Empty>
      <ul class="chart">
        <CommandBox board={board} which={top} />
      </ul>
      <RadioWords board={board} />
    </main>
  );
}

function CommandBox({ board, which }: { board: Board; which: CommandFunction }) {
  const command = board.command(which);
  const separate = !!board.command("ems") && !!board.command("incident");
  const belongs = (side: string) => !separate || side === which;
  const seats = which === "incident" ? Object.values(board.state.seat) : [];
  const menu = () =>
    showMenu(command?.name ?? "No command", [
      ["Add a position", offerForm(board, "position.create", { function: which, parent: null })],
      ["Start from a template", offerForm(board, "organization.template", { function: which })],
      which === "incident" && ["Add an agency to unified command", offerForm(board, "unified.seat")],
      which === "incident" && !!command && ["Seat a police officer", offerForm(board, "unified.seat_police")],
      ...seats.flatMap(({ id: agency, agency_name, holder, spokesperson }): MenuItem[] => [
        !spokesperson && [
          `${agency_name} is the spokesperson`,
          offerForm(board, "unified.spokesperson", { agency }),
        ],
        holder !== command?.holder && [
          `${agency_name} leaves unified command`,
          offerForm(board, "unified.leave", { agency }),
        ],
      ]),
    ]);
  return (
    <li>
      <div class="box top" data-drop={which}>
        <button type="button" onClick={menu}>
          <small>Strategic</small>
          <strong>{command?.name ?? "No command"}</strong>
          {seats.length ? (
            seats.map((seat) => (
              <span key={seat.id}>
                {seat.holder_name} ({seat.agency_name}){seat.spokesperson && ", spokesperson"}
              </span>
            ))
          ) : (
            <span>{command?.holder_name}</span>
          )}
          {which === "incident" && policeSeatIsEmpty(board) && <span>Police seat: empty</span>}
        </button>
        <Crews board={board} units={board.units.filter((unit) => !unit.position && belongs(unit.function))} />
      </div>
      <ul>
        {Object.values(board.state.position)
          .filter((position) => !position.parent && belongs(position.function))
          .map((position) => (
            <PositionBox key={position.id} board={board} position={position} />
          ))}
        {separate && which === "incident" && <CommandBox board={board} which="ems" />}
      </ul>
    </li>
  );
}

function PositionBox({ board, position }: { board: Board; position: Position }) {
  const { id, title, holder, holder_name, pending, speaks } = position;
  const unit = board.state.unit[position.unit ?? ""];
  const menu = () =>
    showMenu(title, [
      [holder_name ? "Assign someone else" : "Assign someone", offerForm(board, "position.assign", { id })],
      board.may("position.assign", { id }) && ["Give it to a unit", () => showUnitsFor(board, position)],
      pending && [
        "It was read back",
        offerForm(board, "position.read_back", { id, by: holder ?? undefined }),
      ],
      holder_name && [`Relieve ${holder_name}`, offerForm(board, "position.relieve", { id })],
      ["Add a position below", offerForm(board, "position.create", { parent: id })],
      ["Move", offerForm(board, "position.move", { id })],
      ["Rename", offerForm(board, "position.rename", { id, title })],
      ["Call a PAR", board.offer("par.start", { position: id })],
      position.function === "ems" && [
        speaks ? "Stop it from speaking for EMS" : "Let it speak for EMS",
        offerForm(board, "position.delegate", { id, speaks: !speaks }),
      ],
      ["Close this position", offerForm(board, "position.remove", { id })],
    ]);
  const move = (target: string) =>
    target !== id && board.act("position.move", { id, ...reportingTo(target) }).catch(showError);
  return (
    <li>
      <div class={classes("box", !holder_name && "vacant")} data-drop={id}>
        <button type="button" data-name={title} onClick={menu} onPointerDown={draggable(move)}>
          <small>
            {board.rules(position.function).position_labels[position.kind]}
            {position.place && ` · ${position.place}`}
            {speaks && " · speaks for EMS"}
          </small>
          <strong>{title}</strong>
          <span>
            {holder_name && <Icon name={unit ? unitIcon(unit.kind) : "person"} />} {holder_name ?? "Vacant"}{" "}
            {pending && <Tag variant="warning">Not read back</Tag>}
          </span>
        </button>
        <Crews board={board} units={board.units.filter((unit) => unit.position === id)} />
      </div>
      <ul>
        {Object.values(board.state.position)
          .filter(({ parent }) => parent === id)
          .map((child) => (
            <PositionBox key={child.id} board={board} position={child} />
          ))}
      </ul>
    </li>
  );
}

/** Any unit on scene can hold a position, whether or not its crew has accounts, unless it holds command. */
function showUnitsFor(board: Board, { id, title, unit: holder }: Position): void {
  const commanders = [board.command("incident")?.holder, board.command("ems")?.holder];
  const units = board.units.filter(
    (unit) =>
      unit.status === "on_scene" &&
      unit.id !== holder &&
      !unit.crew.some(({ username }) => commanders.includes(username)),
  );
  function choice(unit: Unit): MenuItem {
    const held = positionHeldBy(board, unit);
    return [
      held ? `${unit.label}, giving up ${held.title}` : unit.label,
      () => board.tap("position.assign", { id, unit: unit.id }),
    ];
  }
  showMenu(
    `Which unit has ${title}?`,
    units.map(choice),
    !units.length && <Empty>No other unit is on scene.</Empty>,
  );
}

const positionHeldBy = (board: Board, { id }: Unit) =>
  Object.values(board.state.position).find(({ unit }) => unit === id);

function Crews({ board, units }: { board: Board; units: Unit[] }) {
  function place(unit: Unit, target: string): void {
    const position = board.state.position[target];
    board.tap("unit.assign", { unit: unit.id, ...(position ? reportTo(position) : { position: "" }) });
  }
  return (
    <UnitChips>
      {units.filter(isPresent).map((unit) => (
        <UnitChip
          key={unit.id}
          unit={unit}
          state={board.inMayday(unit.id) ? "mayday" : "normal"}
          detail={
            dotted(
              board.inMayday(unit.id) && "MAYDAY",
              positionHeldBy(board, unit)?.title,
              unit.task,
              unit.place,
            ) || "No task"
          }
          timer={unit.task_since && <Timer board={board} since={unit.task_since} />}
          onClick={offerForm(board, "unit.assign", { unit: unit.id }) ?? (() => showUnit(board, unit))}
          onPointerDown={draggable((target) => place(unit, target))}
        >
          <small>{unit.crew.map(({ name }) => name).join(", ")}</small>
        </UnitChip>
      ))}
    </UnitChips>
  );
}
