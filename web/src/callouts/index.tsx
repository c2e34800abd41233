// The little of callouts that the first load needs. The rest is fetched once someone is paged.

import type { Me, Overview } from "../api/types";
import type { Board } from "../incident/board";
import { lazy } from "../ui/lazy";

export const CallScreen = lazy("The call", async () => (await import("./CallScreen")).CallScreen);
export const StationWall = lazy("The display", async () => (await import("./StationWall")).StationWall);
export const CalloutAlarms = lazy("A page", async () => (await import("./CalloutAlarms")).CalloutAlarms);
export const WaitingCalls = lazy("A page", async () => (await import("./CalloutAlarms")).WaitingCalls);
const Summaries = lazy("Who is coming", async () => (await import("./WhoIsComing")).Summaries);

export const Callouts = ({ board }: { board: Board }) =>
  board.open && (Object.keys(board.state.callout).length || needsFirstPage(board)) ? (
    <Summaries board={board} />
  ) : null;

/** Opening a call pages nobody, which the officer who opened it may not expect. */
export const needsFirstPage = (board: Board) =>
  board.me.role === "responder" &&
  !board.incident.drill &&
  !board.units.length &&
  !board.state.callout[board.incident.agency]?.paged_at &&
  board.may("callout.page", { agency: board.incident.agency });

/** The calls that this person has yet to answer, or is coming to. */
export const callsFor = (region: Overview | null, { username }: Me) =>
  region?.incidents.filter(({ callouts }) =>
    callouts?.some(({ awaited, coming }) => [...awaited, ...coming].includes(username)),
  ) ?? [];

/** Those to offer first when a crew is made up. */
export const comingTo = (board: Board, agency?: string) =>
  Object.values(board.state.callout_member)
    .filter((one) => ["station", "scene"].includes(one.turnout) && (!agency || one.agency === agency))
    .map(({ id, name }) => ({ username: id, name }));
