import type { Fields, Position, Schemas, Unit } from "../api/types";
import type { Board } from "../incident/board";

export interface Lane {
  key: string;
  title: string;
  leader?: string | null;
  /** What assigning a unit here sends. A lane without it only shows a status. */
  assignment?(unit: Unit): Fields;
  units: Unit[];
}

const BY_STATUS: Record<Unit["status"], string | null> = {
  dispatched: "On the way",
  on_scene: null,
  transporting: "Transporting",
  releasing: "Releasing",
  released: "Gone",
  returned: "Gone",
  cancelled: "Gone",
};

/** A board that was kept or logged by the first release has no list. */
export const tasksOf = (board: Board): Schemas["TaskChoice"][] => board.incident.tasks ?? [];

export const listedTask = (board: Board, text: string) =>
  tasksOf(board).find(({ name, also }) =>
    [name, ...also].some((one) => one.toLowerCase() === text.trim().toLowerCase()),
  );

const isOffTheLine = (kind?: string) => kind === "staging" || kind === "rehab";

/** A new supervisor changes nothing else, unless the position is staging or rehab. */
export const reportTo = ({ id, title, kind }: Position): Fields =>
  isOffTheLine(kind) ? { position: id, task: title, duty: kind, place: "" } : { position: id };

/** A new task keeps the supervisor, unless the crew becomes the RIT or goes to or from staging or rehab. */
function giveTask(board: Board, unit: Unit, task: string, duty?: string): Fields {
  if (isOffTheLine(duty)) return { task, position: "", place: "" };
  const leavesPost = duty === "rescue_crew" || isOffTheLine(board.state.position[unit.position ?? ""]?.kind);
  return leavesPost ? { task, position: "" } : { task };
}

/** The lanes keep their order as units move, so that a lane is where the thumb expects it. */
export function lanesOf(board: Board): Lane[] {
  const lanes = new Map<string, Lane>();
  const lane = (key: string, title: string, assignment?: Lane["assignment"]): Lane => {
    if (!lanes.has(key)) lanes.set(key, { key, title, assignment, units: [] });
    return lanes.get(key) as Lane;
  };
  const status = (title: string) => lane(`status ${title}`, title);
  const post = (position: Position) =>
    Object.assign(
      lane(`position ${position.id}`, position.title, () => reportTo(position)),
      {
        leader: position.holder_name,
      },
    );
  function task(text: string): Lane {
    const listed = listedTask(board, text);
    const name = listed?.name ?? text;
    return lane(`task ${name.toLowerCase()}`, name, (unit) => giveTask(board, unit, name, listed?.duty));
  }

  if (board.command("incident") || board.command("ems")) status("Command");
  status("On the way");
  status("Unassigned");
  const positions = Object.values(board.state.position);
  for (const position of positions)
    if (position.kind !== "staff" || board.units.some((unit) => unit.position === position.id))
      post(position);
  for (const { name, offered } of board.open ? tasksOf(board) : [])
    if (offered && !positions.some(({ title }) => title.toLowerCase() === name.toLowerCase())) task(name);

  const holders = [board.command("incident")?.holder, board.command("ems")?.holder];
  const commands = (unit: Unit) => unit.crew.some(({ username }) => holders.includes(username));
  function laneOf(unit: Unit): Lane {
    const position = board.state.position[unit.position ?? ""];
    if (position) return post(position);
    return unit.task ? task(unit.task) : status(commands(unit) ? "Command" : "Unassigned");
  }
  for (const unit of board.units) if (!BY_STATUS[unit.status]) laneOf(unit).units.push(unit);
  for (const [state, title] of Object.entries(BY_STATUS)) {
    for (const unit of board.units) if (title && unit.status === state) status(title).units.push(unit);
  }
  return [...lanes.values()];
}
