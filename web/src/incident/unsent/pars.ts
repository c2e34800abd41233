import type { Par, Unit } from "../../api/types";
import type { Entry } from "../../live/queue";
import { assignmentOf, isPresent, leftCommanderBehind } from "../board";
import { type Draft, later, named } from "./draft";

const mustAnswer = (unit: Unit) => (isPresent(unit) || leftCommanderBehind(unit)) && unit.headcount !== 0;
const stillOpen = (draft: Draft) => Object.values(draft.state.par).filter(({ closed_at }) => !closed_at);

export function applyToPars(draft: Draft, { action, fields }: Entry): void {
  const { clocks } = draft.state.clocks;
  if (action === "par.start" && !fields.position) callPar(draft, fields, "ordered by command");
  if (action === "par.answer") answer(draft, fields);
  if (action === "par.clock" && clocks) {
    const par_interval_s = fields.interval_s ?? clocks.par_interval_s;
    const par_paused = fields.paused ?? clocks.par_paused;
    // A new interval counts from the last PAR, and a clock that was paused starts afresh.
    const start = clocks.next_par_at ? later(clocks.next_par_at, -clocks.par_interval_s) : fields.at;
    const next_par_at = par_paused ? null : later(start, par_interval_s);
    draft.put("clocks", clocks, { par_interval_s, par_paused, next_par_at });
  }
}

export function callPar(
  draft: Draft,
  { ref, at }: { ref?: string | null; at: string },
  reason: string,
): void {
  if (!ref || named(draft.state.par, ref)) return;
  const for_mayday = reason === "mayday";
  const crews = Object.values(draft.state.unit).filter(mustAnswer);
  const inTrouble = Object.values(draft.state.mayday).map(
    ({ unit, status }) => status !== "resolved" && unit,
  );
  const excused = crews.filter(
    ({ id, duty }) => for_mayday && duty === "rescue_crew" && !inTrouble.includes(id),
  );
  const par: Par = {
    id: ref,
    ref,
    reason,
    for_mayday,
    coverage: "everyone",
    scope: "",
    status: "open",
    started_at: at,
    due_at: later(at, draft.rules.par_answer_s),
    closed_at: null,
    outstanding: crews.filter((crew) => !excused.includes(crew)).map(({ id }) => id),
    answered: [],
    excused: excused.map(({ id }) => id),
    rosters: Object.fromEntries(crews.map(({ id, headcount }) => [id, headcount])),
    miscounts: {},
    missing_from: {},
    no_roster: [],
  };
  settle(draft, par, at);
  const { clocks } = draft.state.clocks;
  if (clocks?.next_par_at)
    draft.put("clocks", clocks, {
      next_par_at: later(at, clocks.par_interval_s ?? draft.rules.par_interval_s),
    });
}

function settle(draft: Draft, par: Par, at: string): void {
  const complete = !par.outstanding.length;
  const status = complete ? "complete" : par.status === "complete" ? "open" : par.status;
  draft.put("par", par, { status, closed_at: complete ? at : null });
}

/** A count answers the PAR that its author saw and those before it, and no later one (S3). */
function answer(draft: Draft, { unit, count, par: name, at }: Entry<"par.answer">["fields"]): void {
  const seen = named(draft.state.par, name);
  if (!seen) return;
  const earlier = stillOpen(draft).filter(
    ({ started_at }) => Date.parse(started_at) < Date.parse(seen.started_at),
  );
  const corrects = seen.status === "complete" ? [seen] : [];
  for (const par of [...earlier, ...(seen.closed_at ? corrects : [seen])]) {
    if (![...par.outstanding, ...par.answered].includes(unit)) continue;
    const matches = count > 0 && count === (par.rosters[unit] ?? count);
    const others = (units: string[]) => units.filter((other) => other !== unit);
    const { [unit]: _, ...miscounts } = par.miscounts;
    const change = matches
      ? { outstanding: others(par.outstanding), answered: [...others(par.answered), unit], miscounts }
      : {
          outstanding: [...others(par.outstanding), unit],
          answered: others(par.answered),
          miscounts: { ...miscounts, [unit]: count },
          missing_from: { [unit]: assignmentOf(draft.state.unit[unit]), ...par.missing_from },
        };
    settle(draft, { ...par, ...change }, at);
  }
}

/** A mayday's PAR must not delay the crew that is sent in (A5). */
export function excuse(draft: Draft, unit: string, at: string): void {
  for (const par of stillOpen(draft))
    if (par.for_mayday && par.outstanding.includes(unit) && !(unit in par.miscounts)) {
      const outstanding = par.outstanding.filter((other) => other !== unit);
      settle(draft, { ...par, outstanding, excused: [...par.excused, unit] }, at);
    }
}

/** For a crew that turns out to be the one in trouble. */
export function askAgain(draft: Draft, unit: string, ref: string, at: string): void {
  const par = named(draft.state.par, ref) ?? stillOpen(draft).findLast(({ for_mayday }) => for_mayday);
  if (!par?.answered.includes(unit)) return;
  const answered = par.answered.filter((other) => other !== unit);
  settle(draft, { ...par, answered, outstanding: [...par.outstanding, unit] }, at);
}
