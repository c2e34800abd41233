// Chooses how densely the wall draws its patients, so that nobody has to scroll a screen across the room.

export interface Fit {
  /** How many lines each patient's row has. */
  lines: 1 | 2 | 3;
  columns: number;
  /** Whether some are out of sight even so. */
  overflows: boolean;
}

interface Room {
  width: number;
  height: number;
  /** The pixels in one rem. */
  rem: number;
}

// These match hospital.css. A tight row is a touch target and the gap under it.
const ROW_REM = { 3: 6, 2: 4.7 };
const TIGHT_ROW_PX = 50;
const HEADINGS_REM = 4.6;
const NARROWEST_COLUMN_REM = 19;

export function fit(inbound: number, waiting: number, { width, height, rem }: Room): Fit {
  const room = height - HEADINGS_REM * rem;
  const rows = Math.max(inbound, 1) + Math.max(waiting, 1);
  const lines = ([3, 2] as const).find((count) => rows * ROW_REM[count] * rem <= room);
  if (lines) return { lines, columns: 1, overflows: false };
  const most = Math.max(1, Math.floor(width / (NARROWEST_COLUMN_REM * rem)));
  const fitsIn = (columns: number) =>
    (Math.ceil(inbound / columns) + Math.ceil(waiting / columns)) * TIGHT_ROW_PX <= room;
  const columns = Array.from({ length: most }, (_, index) => index + 1).find(fitsIn);
  return { lines: 1, columns: columns ?? most, overflows: !columns };
}
