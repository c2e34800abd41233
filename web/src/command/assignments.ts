import type { Fields, Unit } from "../api/types";
import type { Board } from "../incident/board";

export interface Lane {
  key: string;
  title: string;
  leader?: string | null;
  /** What assigning a unit here sends. A lane without it only shows a status. */
  assignment?: Fields;
  units: Unit[];
}

const USUAL_TASKS: Record<string, string[]> = {
  structure_fire: ["Fire attack", "Search", "Ventilation", "Water supply", "Rescue crew"],
  vehicle_crash: ["Extrication", "Triage", "Treatment", "Hazard control", "Traffic control"],
  rescue: ["Extrication", "Search", "Treatment", "Hazard control"],
  medical: ["Triage", "Treatment"],
  hazmat: ["Entry", "Decon", "Perimeter", "Treatment"],
  aircraft: ["Fire attack", "Extrication", "Triage", "Treatment"],
  watercraft: ["Search", "Triage", "Treatment"],
};
const BY_STATUS: Record<Unit["status"], string | null> = {
  dispatched: "On the way",
  on_scene: null,
  transporting: "Transporting",
  releasing: "Releasing",
  released: "Gone",
  returned: "Gone",
  cancelled: "Gone",
};

/** The lanes keep their order as units move, so that a lane is where the thumb expects it. */
export function lanesOf(board: Board): Lane[] {
  const lanes = new Map<string, Lane>();
  const lane = (title: string, assignment?: Fields, key = title.toLowerCase()): Lane => {
    if (!lanes.has(key)) lanes.set(key, { key, title, assignment, units: [] });
    return lanes.get(key) as Lane;
  };
  const task = (title: string) => lane(title, { task: title, position: "" });
  const status = (title: string) => lane(title, undefined, `status ${title}`);

  if (board.command("incident") || board.command("ems")) status("Command");
  status("On the way");
  status("Unassigned");
  const posts = new Map<string | null, Lane>();
  for (const { id, title, holder_name, kind } of Object.values(board.state.position)) {
    const staffed = kind !== "staff" || board.units.some(({ position }) => position === id);
    if (staffed)
      posts.set(id, Object.assign(lane(title, { task: title, position: id }), { leader: holder_name }));
  }
  if (board.open)
    for (const title of [...(USUAL_TASKS[board.incident.type] ?? ["Investigate"]), "Staging", "Rehab"])
      task(title);

  const holders = [board.command("incident")?.holder, board.command("ems")?.holder];
  const commands = (unit: Unit) => unit.crew.some(({ username }) => holders.includes(username));
  const present = board.units.filter((unit) => !BY_STATUS[unit.status]);
  for (const unit of present)
    (
      posts.get(unit.position) ??
      (unit.task ? task(unit.task) : status(commands(unit) ? "Command" : "Unassigned"))
    ).units.push(unit);
  for (const [state, title] of Object.entries(BY_STATUS)) {
    for (const unit of board.units) if (title && unit.status === state) status(title).units.push(unit);
  }
  return [...lanes.values()];
}
