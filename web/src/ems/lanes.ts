// How the waiting patients are grouped, and how tightly they must be drawn for all to show at once.

import type { Patient } from "../api/types";
import { compareLabels } from "../ui/format";

export interface Lane {
  /** Empty for those who have been given no place. */
  name: string;
  patients: Patient[];
}

/** Lanes follow the order of `places`. Other areas come next, and those with no place come last. */
export function lanesOf(queue: Patient[], places: string[]): Lane[] {
  const key = (name: string) => name.trim().toLowerCase();
  const typed = queue.map(({ area }) => area).filter(Boolean);
  const names = [...places, ...typed.sort(compareLabels), ""];
  return names
    .filter((name, index) => names.findIndex((one) => key(one) === key(name)) === index)
    .map((name) => ({ name, patients: queue.filter(({ area }) => key(area) === key(name)) }))
    .filter(({ patients }) => patients.length);
}

/**
 * Roomiest first. "rows" gives each patient a line, and "lanes" a tile under a heading. "packed" runs the lanes
 * on, with each heading among the tiles. "overflow" is for more than even that can show.
 */
export interface Fit {
  mode: "rows" | "lanes" | "packed" | "overflow";
  columns: number;
}

// ems-waiting.css has the same sizes. Each includes its gap.
const ROW_PX = 60;
const TILE_PX = 51;
const HEADING_PX = 20;
const WIDEST_TILE_PX = 240;
const HEADING_TILES = 2;
const MOST_ROWS_ON_A_PHONE = 6;
const PHONE_TILE_PX = 60;

const sum = (numbers: number[]) => numbers.reduce((total, n) => total + n, 0);

/** A heading never breaks, so one that would start in the last column leaves that column empty. */
function packedLines(counts: number[], columns: number): number {
  let cells = 0;
  for (const count of counts) cells += Number(cells % columns === columns - 1) + HEADING_TILES + count;
  return Math.ceil(cells / columns);
}

export function fit(counts: number[], { width, height }: { width: number; height: number }): Fit {
  const room = height - counts.length * HEADING_PX;
  if (sum(counts) * ROW_PX <= room) return { mode: "rows", columns: 1 };
  const most = Math.max(HEADING_TILES, Math.floor(width / TILE_PX));
  for (let columns = Math.min(most, Math.ceil(width / WIDEST_TILE_PX)); columns <= most; columns++)
    if (sum(counts.map((count) => Math.ceil(count / columns))) * TILE_PX <= room)
      return { mode: "lanes", columns };
  return { mode: packedLines(counts, most) * TILE_PX <= height ? "packed" : "overflow", columns: most };
}

/** A narrow screen scrolls as a whole, so there the panel grows to hold them all. */
export const fitNarrow = (patients: number, width: number): Fit =>
  patients > MOST_ROWS_ON_A_PHONE
    ? { mode: "lanes", columns: Math.max(1, Math.floor(width / PHONE_TILE_PX)) }
    : { mode: "rows", columns: 1 };
