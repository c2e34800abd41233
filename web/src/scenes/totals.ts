import type { Schemas } from "../api/types";
import type { Board } from "../incident/board";
import { plural } from "../ui/format";

export type Tally = Schemas["Tally"];
export type Share = Schemas["SceneShare"];

/** One event with several scenes, or one incident on its own. */
export interface EventTotal {
  key: string;
  /** Null for an incident on its own. */
  name: string | null;
  /** Null where nobody has counted, which is not zero (P4). */
  total: Tally | null;
  uncounted: number;
  scenes: Share[];
  /** Those that this person has. The first is where a walk-in belongs. */
  boards: [Board, ...Board[]];
}

export const eventOf = (board: Board) => board.state.event.event;

export const standingAlerts = (board: Board) =>
  Object.values(board.state.raised_alert).filter(({ called_off_at }) => !called_off_at);

export const spoken = ({ red, yellow, green }: Tally) => `${red} red, ${yellow} yellow, ${green} green`;

/** Such as "6 red, 6 yellow, 10 green, and 1 scene not counted". */
export function totalInWords({ total, uncounted }: Pick<EventTotal, "total" | "uncounted">): string {
  if (!total) return "no count yet";
  return uncounted ? `${spoken(total)}, and ${plural(uncounted, "scene")} not counted` : spoken(total);
}

/** Each board is in exactly one of these, so no count is shown twice. They keep the boards' order. */
export function eventTotals(boards: Board[]): EventTotal[] {
  const groups = new Map<string, [Board, ...Board[]]>();
  for (const board of boards) {
    const key = eventOf(board) ? `event ${eventOf(board)?.key}` : `incident ${board.id}`;
    groups.set(key, [...(groups.get(key) ?? []), board]);
  }
  return [...groups].map(([key, own]) => ({ key, ...countOf(own), boards: own.sort(forWalkIns) }));
}

function countOf(boards: [Board, ...Board[]]): Omit<EventTotal, "key" | "boards"> {
  // One scene's copy can be a moment behind another's.
  const [newest] = boards
    .flatMap((board) => eventOf(board) ?? [])
    .sort((a, b) => Date.parse(b.revised_at ?? "") - Date.parse(a.revised_at ?? ""));
  if (newest) {
    const { name, total, uncounted, scenes } = newest;
    return { name, total, uncounted, scenes };
  }
  const [{ id, incident, open, state }] = boards;
  const count = state.estimate.estimate ?? null;
  const scene = { incident: id, number: incident.number, address: incident.address, closed: !open, count };
  return { name: null, total: count, uncounted: count ? 0 : 1, scenes: [scene] };
}

/** Nobody knows which scene a walk-in came from, so a hospital's own alert takes them, or else the first. */
const forWalkIns = (a: Board, b: Board) =>
  Number(b.open) - Number(a.open) || standingAlerts(b).length - standingAlerts(a).length || a.id - b.id;
