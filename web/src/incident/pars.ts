import type { Par, Unit } from "../api/types";
import { byTime } from "../ui/format";
import type { Board } from "./board";

/** By when they were called, which is not the order in which the server heard of them. */
const parsOf = (board: Board): Par[] =>
  Object.values(board.state.par).sort((a, b) => byTime(a.started_at, b.started_at));

/** Oldest first. */
export const openPars = (board: Board): Par[] => parsOf(board).filter(({ closed_at }) => !closed_at);

/** The newest PAR that a crew must still answer. One answer to it serves the older ones too. */
export function pendingPar(board: Board, unit: string) {
  const waiting = openPars(board).filter(({ outstanding }) => outstanding.includes(unit));
  const par = waiting.at(-1)?.id;
  if (!par) return null;
  const sizes = waiting.map(({ rosters }) => (rosters ? rosters[unit] : board.state.unit[unit]?.headcount));
  const unsent = board.pendingEntry("par.answer", unit);
  return {
    par,
    roster: Math.max(...sizes.map((size) => size ?? 0)) || null,
    miscount: waiting.findLast(({ miscounts }) => unit in miscounts)?.miscounts[unit],
    missingFrom: waiting.find(({ missing_from }) => missing_from?.[unit])?.missing_from[unit],
    // A count for an earlier PAR does not answer this one.
    unsent: unsent?.fields.par === par ? unsent : undefined,
  };
}

export const latestPar = (board: Board): Par | undefined => parsOf(board).at(-1);

/** Closing a PAR incomplete finds nobody. This is that PAR, until a later one has the crew's count. */
export function missedPar(board: Board, { id, arrived_at }: Unit): Par | undefined {
  const last = parsOf(board).findLast(
    ({ answered, outstanding, closed_at }) =>
      answered.includes(id) || (closed_at && outstanding.includes(id)),
  );
  const thisStay = Date.parse(last?.closed_at ?? "") >= Date.parse(arrived_at ?? "");
  return thisStay && last?.outstanding.includes(id) ? last : undefined;
}
