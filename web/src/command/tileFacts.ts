// What a unit's tile says.

import type { Unit } from "../api/types";
import { type Board, isPresent } from "../incident/board";
import { airUsed, LOW_AIR, needsRehab } from "../incident/crewClocks";
import { latestPar, missedPar, openPars, pendingPar } from "../incident/pars";
import { stopwatch } from "../ui/format";
import { unitIcon, unitStatus } from "../ui/labels";
import { type Box, rolesOf } from "./places";
import type { TileFacts } from "./Tile";
import { dangerTo, taskForceName } from "./taskForces";
import { releaseStep } from "./unitMenu";

// After a PAR is complete, its check marks stay long enough to be seen.
const CHECKS_STAY_MS = 30_000;

/** Where two agencies have the same call sign, "Birch Engine 1" is "Birch E1", or "B·E1" on a narrow tile. */
function namesOf(board: Board, { id, label, agency }: Unit): Pick<TileFacts, "label" | "name" | "short"> {
  const own = id.slice(id.indexOf("/") + 1);
  const shared = board.incident.agencies.some(
    ({ code }) => code !== agency && board.state.unit[`${code}/${own}`],
  );
  return {
    label,
    name: shared ? label.replace(/ \S+ \d+$/, () => ` ${own}`) : label,
    short: shared && agency !== board.incident.agency ? `${label[0]}·${own}` : own,
  };
}

/** What is wrong with the crew, which the tile says instead of its task. */
function troubleOf(board: Board, unit: Unit, box?: Box): [string, TileFacts["tone"]] | null {
  if (board.inMayday(unit.id)) return ["MAYDAY", "mayday"];
  const pending = pendingPar(board, unit.id);
  if (pending?.miscount !== undefined) return [`Counted ${pending.miscount}`, "alarm"];
  if (airUsed(board, unit) >= 1) return ["Air time up", "alarm"];
  const missed = isPresent(unit) && missedPar(board, unit);
  if (missed && unit.id in missed.miscounts) return [`Last PAR: ${missed.miscounts[unit.id]}`, "alarm"];
  if (missed) return ["Missed PAR", "needs-you"];
  if (Object.values(board.state.discrepancy).some((one) => one.unit === unit.id && !one.settled))
    return ["Count in doubt", "alarm"];
  const danger = dangerTo(board, unit);
  if (danger) return [danger, danger === "In hot zone" ? "alarm" : "needs-you"];
  if ((unit.duty === "interior" || box?.exposed) && board.isCalledOut(unit))
    return ["Told to get out", "needs-you"];
  if (unit.status === "releasing" && unit.inside && !unit.reassigned_to)
    return ["Released, still inside", "needs-you"];
  if (unit.reassigned_to && isPresent(unit)) return ["Reassigned", "needs-you"];
  if (unit.duty_unsure && isPresent(unit)) return [`${unit.task ?? "No task"}: inside?`, "needs-you"];
  return needsRehab(board, unit) ? ["Needs rehab", "needs-you"] : null;
}

function doingOf(board: Board, unit: Unit, box?: Box): string {
  const roles = [taskForceName(unit), ...rolesOf(board, unit)].filter(Boolean);
  const assignment = [!box && unit.place, unit.task].filter(Boolean).join(", ");
  if (unit.status === "dispatched")
    return assignment ? `Order: ${assignment}` : (roles[0] ?? unitStatus(unit));
  const leaving = releaseStep(unit);
  if (leaving)
    return [...roles, unit.away && unit.status === "releasing" && "off scene", leaving]
      .filter(Boolean)
      .join(" · ");
  if (box?.post)
    return unit.clock_alert === "rested" ? "Rested" : box.post === "rehab" ? "Resting" : "Standing by";
  const supervisor = !box && board.state.position[unit.position ?? ""]?.title;
  return [...roles, assignment || supervisor].filter(Boolean).join(" · ") || (box ? "No task" : "On scene");
}

function countOf(board: Board, unit: Unit): TileFacts["count"] {
  const pending = pendingPar(board, unit.id);
  if (pending?.miscount !== undefined)
    return { kind: "wrong", text: `${pending.miscount}/${pending.roster ?? "?"}` };
  if (pending) return { kind: "owed", text: `${pending.roster ?? ""}?` };
  const size = unit.headcount ?? (unit.status === "dispatched" ? unit.staffing : null);
  const par = openPars(board).at(-1) ?? latestPar(board);
  const fresh = par && (!par.closed_at || board.elapsed(par.closed_at) < CHECKS_STAY_MS);
  return { kind: fresh && par.answered.includes(unit.id) ? "answered" : "size", text: `${size ?? "?"}` };
}

function toneOf(unit: Unit, count: TileFacts["count"]): TileFacts["tone"] {
  if (count.kind === "owed" || (isPresent(unit) && unit.headcount === null)) return "needs-you";
  if (unit.status !== "dispatched") return "plain";
  return unit.task || unit.place ? "order" : "en-route";
}

export function tileFacts(board: Board, unit: Unit, box?: Box): TileFacts {
  const count = countOf(board, unit);
  const [doing, tone] = troubleOf(board, unit, box) ?? [doingOf(board, unit, box), toneOf(unit, count)];
  const since = unit.status === "dispatched" ? unit.dispatched_at : (unit.release?.since ?? unit.task_since);
  const used = airUsed(board, unit);
  return {
    ...namesOf(board, unit),
    icon: unitIcon(unit.kind),
    doing,
    tone,
    count,
    time: since ? stopwatch(board.elapsed(since)) : "",
    air: unit.air_since
      ? {
          left: Math.max(0, 1 - used),
          text: stopwatch(board.elapsed(unit.air_since)),
          level: used >= 1 ? "out" : used >= LOW_AIR ? "low" : "full",
        }
      : undefined,
    notSent: board.isNotSent(unit),
  };
}
