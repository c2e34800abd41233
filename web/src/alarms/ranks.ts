import type { Board } from "../incident/board";

// A crew gets out before anything else, command answers a mayday first, and anything real comes before a drill.
const RANKS = { mayday: 0, evacuation: 1, maydayToAnswer: 2, real: 3 };
export const rankOf = (board: Board, kind: Exclude<keyof typeof RANKS, "real">) =>
  RANKS[kind] + (board.incident.drill ? 0 : RANKS.real);
