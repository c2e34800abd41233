// Where each crew is drawn. The boxes come from the profile, so they stay put while the crews move.

import type { Position, Schemas, Unit } from "../api/types";
import type { Board } from "../incident/board";
import { offeredHere, sameName, tasksOf, zoneOf } from "../incident/choices";

export type Side = Schemas["PlaceEntity"]["side"];
export type Post = "rescue_crew" | "on_deck" | "rehab" | "staging";

export const SUPPORT = "Support";
const POSTS: Post[] = ["rescue_crew", "on_deck", "rehab", "staging"];

/** A place, such as Floor 2, or a post, such as the RIT. */
export interface Box {
  name: string;
  area: string;
  side?: Side;
  post?: Post;
  /** Whether an evacuation calls a crew away from here, though it is not inside. */
  exposed?: boolean;
  /** The division or group whose supervisor runs this place. */
  leader?: Position;
  units: Unit[];
}

export interface Area {
  name: string;
  boxes: Box[];
}

/** The units that are in no box. */
export const GROUP_TITLES = {
  unassigned: "Unassigned",
  elsewhere: "Elsewhere",
  en_route: "En route",
  leaving: "Leaving",
  command: "Command",
};
export type Group = keyof typeof GROUP_TITLES;

export interface Layout {
  areas: Area[];
  groups: Record<Group, Unit[]>;
}

export const isPost = (duty?: string | null): duty is Post => POSTS.includes(duty as Post);

const floorOf = (name: string) => Number(/^floor (\d+)$/i.exec(name)?.[1] ?? Number.NaN);

/** A floor goes above the floors below it. Anything else goes last. */
function insertPlace<T extends { name: string }>(places: T[], added: T): T[] {
  const below = places.findIndex(({ name }) => floorOf(name) < floorOf(added.name));
  return below < 0 ? [...places, added] : places.toSpliced(below, 0, added);
}

function boxesOf(board: Board): Box[] {
  const posts = POSTS.flatMap((post) => {
    const task = tasksOf(board).find(
      // A crew may hold a post that this type of incident does not offer.
      ({ duty, offered }) => duty === post && (offered || board.working.some((unit) => unit.duty === post)),
    );
    return task ? [{ name: task.name, area: SUPPORT, post }] : [];
  });
  let places: Omit<Box, "units">[] = offeredHere(board, board.rules().places);
  for (const added of Object.values(board.state.place))
    if (!places.some(({ name }) => sameName(name, added.name))) places = insertPlace(places, added);
  const core = places[0]?.area;
  const zoned = !!zoneOf(board, places[0]?.name);
  places = places.map((place) => ({
    ...place,
    // Beside a warm or a hot zone, the outside place is the cold zone, which crews are called back to.
    exposed: place.area !== SUPPORT && ((place.area === core && !zoned) || place.side !== "outside"),
  }));
  const support = places.filter(({ area }) => area === SUPPORT);
  const positions = Object.values(board.state.position).filter(({ holder_name }) => holder_name);
  return [...places.filter((place) => !support.includes(place)), ...posts, ...support].map((box) => ({
    ...box,
    leader: positions.find(({ place }) => sameName(place, box.name)),
    units: [],
  }));
}

const carries = ({ crew }: Unit, username?: string | null) =>
  crew.some((member) => member.on_scene && member.username === username);

export const carriesCommander = (board: Board, unit: Unit) =>
  ["incident", "ems"].some((which) => carries(unit, board.command(which)?.holder));

const hasSeat = (board: Board, unit: Unit) =>
  Object.values(board.state.seat).some(
    ({ holder }) => holder !== board.command("incident")?.holder && carries(unit, holder),
  );

/** The titles that the unit or its crew hold, such as "IC" or "Division 2". */
export function rolesOf(board: Board, unit: Unit): string[] {
  const positions = Object.values(board.state.position).filter(
    (position) => position.unit === unit.id || carries(unit, position.holder),
  );
  return [
    ...(carries(unit, board.command("incident")?.holder) ? ["IC"] : []),
    ...(carries(unit, board.command("ems")?.holder) ? ["EMS Command"] : []),
    ...(hasSeat(board, unit) ? ["Unified"] : []),
    ...positions.map(({ title }) => title),
  ];
}

function groupOf(board: Board, unit: Unit): Group {
  if (unit.status === "dispatched") return "en_route";
  if (unit.status !== "on_scene") return "leaving";
  if (unit.task || unit.place) return "elsewhere";
  return rolesOf(board, unit).length ? "command" : unit.position ? "elsewhere" : "unassigned";
}

function boxOf(boxes: Box[], unit: Unit): Box | undefined {
  // A crew that is released while on air is still inside.
  if (unit.status !== "on_scene" && !(unit.status === "releasing" && unit.inside)) return undefined;
  const post = !unit.duty_unsure && boxes.find((box) => box.post && box.post === unit.duty);
  return post || boxes.find((box) => !box.post && sameName(box.name, unit.place));
}

export function layoutOf(board: Board): Layout {
  const boxes = boxesOf(board);
  const groups: Layout["groups"] = { command: [], unassigned: [], elsewhere: [], en_route: [], leaving: [] };
  // A newcomer joins at the end, so that the tiles already there keep their places.
  const since = (unit: Unit) => Date.parse(unit.status === "dispatched" ? unit.dispatched_at : "") || 0;
  for (const unit of board.drawn.toSorted((a, b) => since(a) - since(b))) {
    const commandsAlone = unit.status !== "on_scene" && rolesOf(board, unit).length > 0;
    (boxOf(boxes, unit)?.units ?? groups[commandsAlone ? "command" : groupOf(board, unit)]).push(unit);
  }
  // A task force is drawn together, with its crew ahead of its cover.
  const rank = ({ task_force, police }: Unit) => (task_force ? task_force * 2 + Number(police) : 0);
  for (const { units } of boxes) units.sort((a, b) => rank(a) - rank(b));
  const names = new Set(boxes.map(({ area }) => area));
  return {
    areas: [...names].map((name) => ({ name, boxes: boxes.filter(({ area }) => area === name) })),
    groups,
  };
}

export const boxesIn = ({ areas }: Layout) => areas.flatMap(({ boxes }) => boxes);
