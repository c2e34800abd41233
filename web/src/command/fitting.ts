// A box never grows. Its tiles get narrower instead, down to the size of a gloved finger.

export interface Size {
  width: number;
  height: number;
}

const LEAST_PX = 48;
const GAP_PX = 3;
const WIDEST_PX = 210;

export const howManyFit = (length: number, each = LEAST_PX) =>
  Math.max(1, Math.floor((length + GAP_PX) / (each + GAP_PX)));

/** The fewest columns in which these groups of tiles fit, each group starting a new line. */
export function columnsFor(groups: number[], { width, height }: Size): number {
  const linesAt = (columns: number) => groups.reduce((sum, count) => sum + Math.ceil(count / columns), 0);
  const most = howManyFit(width);
  let columns = Math.min(most, Math.max(1, Math.ceil(width / WIDEST_PX)));
  while (columns < most && linesAt(columns) > howManyFit(height)) columns++;
  return columns;
}

/** Deals the boxes onto at most this many lines, in order. The later lines take any extra. */
export function onLines<T>(boxes: T[], most: number): T[][] {
  const lines = Math.max(1, Math.min(most, boxes.length));
  const startOf = (line: number) =>
    line * Math.floor(boxes.length / lines) + Math.max(0, line - (lines - (boxes.length % lines)));
  return Array.from({ length: lines }, (_, line) => boxes.slice(startOf(line), startOf(line + 1)));
}
