import type { Unit } from "../api/types";
import { type Board, isPresent, WORKING } from "../incident/board";
import { formPresses, openForm } from "../incident/forms";
import { latestPar } from "../incident/pars";
import { type MenuItem, showMenu } from "../ui/dialog";
import { Facts } from "../ui/parts";

/** Where a unit's release stands, in a few words. */
export function releaseStep({ status, release, in_service, reassigned_to }: Unit): string | null {
  if (reassigned_to) return status === "releasing" ? "to be counted out" : `sent to ${reassigned_to}`;
  if (status === "cancelled") return "cancelled";
  if (status === "returned") return in_service ? "in service" : "out of service";
  const steps = {
    sign_off: `needs ${release?.signoffs[0]}`,
    confirm: "to confirm its count",
    tell_home: "going home",
    return: "going home",
    done: "home",
  };
  if (release) return `${steps[release.step]}${release.stalled ? ` (${release.stalled})` : ""}`;
  return status === "released" ? "released" : null;
}

export function nextSteps(board: Board, unit: Unit): MenuItem[] {
  const form = formPresses(board, { unit: unit.id });
  const signoff = unit.release?.signoffs[0];
  const back: MenuItem = ["Back on scene", board.offer("unit.arrive", { unit: unit.id, crew: [] })];
  switch (unit.status) {
    case "dispatched":
      return [
        ["On scene", form("unit.arrive")],
        ["Cancel", form("unit.cancel")],
      ];
    case "on_scene":
      return [
        board.command("incident") || board.command("ems")
          ? ["Release", form("unit.release")]
          : ["Clear", form("unit.return")],
      ];
    case "transporting":
      return [back, ["Release", form("unit.release")]];
    case "releasing":
      return [
        signoff
          ? [`Sign off: ${signoff}`, form("unit.sign_off", { signoff })]
          : ["Take its count", form("unit.confirm_release")],
        !unit.reassigned_to && ["Recall", form("unit.recall")],
        unit.reassigned_to && ["Keep it here", form("unit.reassign")],
        unit.away && back,
      ];
    default:
      return [
        unit.status === "released" && !unit.reassigned_to && ["Back home", form("unit.return")],
        board.open && ["Dispatch again", form("unit.dispatch")],
      ];
  }
}

export function crewItems(board: Board, unit: Unit): MenuItem[] {
  const form = formPresses(board, { unit: unit.id });
  if (!isPresent(unit)) return [];
  return [
    board.may("crew.add", { unit: unit.id }) && ["Add people by name", form("unit.arrive")],
    ["Add someone not listed", form("crew.add")],
    ["Set the crew's size", form("unit.count")],
    latestPar(board) && ["Correct the PAR count", form("par.answer")],
    unit.split_from ? ["Rejoin its crew", form("crew.rejoin")] : ["Split the crew", form("crew.split")],
    unit.crew.some(({ username }) => board.may("crew.move", { person: username })) && [
      "Move a person",
      () => openForm(board, "crew.move", { from: unit.id }),
    ],
    [
      unit.air_since ? "Off air" : "On air",
      board.offer("unit.air", { unit: unit.id, on_air: !unit.air_since }),
    ],
    ["Change of channel", form("unit.channel")],
  ];
}

export function showUnit(board: Board, unit: Unit): void {
  const at = (moment: string | null) => moment && board.time(moment);
  const guest = Object.values(board.state.guest).find(
    (one) => one.unit === unit.id && one.status === "admitted",
  );
  const unnamed = (unit.headcount ?? 0) - unit.crew.length;
  const facts = {
    Crew:
      [...unit.crew.map(({ name }) => name), ...(unnamed > 0 ? [`${unnamed} not named`] : [])].join(", ") ||
      "Not counted",
    Assignment: unit.task && `${unit.task}, since ${at(unit.task_since)}`,
    Place: unit.place,
    Channel: unit.channel,
    Dispatched: at(unit.dispatched_at),
    Arrived: at(unit.arrived_at),
    "Working since": at(unit.work_since),
    Released: at(unit.released_at),
    "Earlier stays": unit.earlier_stays
      .map((stay) => `${at(stay.dispatched_at)} to ${at(stay.released_at)}`)
      .join(", "),
  };
  showMenu(
    unit.label,
    [
      ...crewItems(board, unit),
      guest && ["Shut this guest out", board.offer("guest.dismiss", { id: guest.id })],
      WORKING.includes(unit.status) && [
        "Mayday for this crew",
        () => openForm(board, "mayday.declare", { unit: unit.id }),
      ],
    ],
    <Facts of={facts} />,
  );
}
