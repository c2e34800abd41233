// The safety clocks and their alarms also run on the device, so that they need no signal and no worker.

import type { Prompt, Unit } from "../api/types";
import { reliefOf } from "../command/orders";
import { onDeck } from "../command/rescue";
import { msUntil } from "../live/clock";
import { plural } from "../ui/format";
import { assignmentOf, type Board } from "./board";
import { postName } from "./choices";
import { airUsed, LOW_AIR, needsRehab } from "./crewClocks";
import { openPars, pendingPar } from "./pars";

// The server calls the timed PAR itself. This is how long it is given to do so.
const GRACE_MS = 5000;
// As on the server: silence from more crews than this at once is more likely the radio.
const MOST_SILENT = 3;
const NOTICE_STAYS_MS = 60_000;

/** The prompts about one crew that an unsent entry for that crew may have settled. */
const ABOUT_A_CREW = ["rehab", "air", "rested", "inside_or_outside"];
const ABOUT_PARS = ["par_overdue", "par_miscount"];

const prompt = (given: Pick<Prompt, "code" | "text" | "button" | "action"> & Partial<Prompt>): Prompt => ({
  urgency: "due",
  function: "incident",
  fields: {},
  ask: false,
  person: null,
  warns: false,
  cause: "",
  rule: null,
  not_before: null,
  ...given,
});

export function withDevicePrompts(board: Board, fromServer: Prompt[], offline: boolean): Prompt[] {
  const alone = offline || board.notSent.length > 0;
  const unitOf = ({ fields }: Prompt) => board.state.unit[String(fields.unit)];
  const isOutdated = (one: Prompt) =>
    (ABOUT_A_CREW.includes(one.code) && board.isNotSent(unitOf(one) ?? {})) ||
    (alone && [...ABOUT_PARS, "two_out"].includes(one.code)) ||
    (one.code === "no_safety_officer" &&
      Object.values(board.state.position).some(({ duty, holder_name }) => duty === "safety" && holder_name));
  const standing = fromServer.filter((one) => !isOutdated(one));
  // The server's call for rehab stands, unless the crew's air has run out since.
  const isCovered = (mine: Prompt) =>
    standing.some(
      (one) =>
        ["rehab", "air"].includes(one.code) &&
        unitOf(one) === unitOf(mine) &&
        (one.urgency === "alarm" || mine.urgency !== "alarm"),
    );
  return [
    ...(alone ? [...parAlarms(board), ...missingRit(board)] : []),
    ...board.working.flatMap((unit) => crewClock(board, unit) ?? []).filter((mine) => !isCovered(mine)),
    ...standing,
    ...timedPar(board),
    ...(offline ? elapsedNotice(board) : []),
  ];
}

function crewClock(board: Board, unit: Unit): Prompt | null {
  const used = airUsed(board, unit);
  if (used < LOW_AIR && !needsRehab(board, unit)) return null;
  const relieve = {
    code: "rehab",
    button: onDeck(board) ? "Relieve" : "To rehab",
    action: "unit.relieve",
    fields: reliefOf(board, unit),
  };
  if (used >= 1 && unit.status !== "on_scene") {
    const text = `${unit.label} is still on air, and its time is up.`;
    const fields = { unit: unit.id, on_air: false };
    return prompt({ code: "air", text, urgency: "alarm", button: "Off air", action: "unit.air", fields });
  }
  if (used >= 1)
    return prompt({ ...relieve, urgency: "alarm", text: `${unit.label} needs rehab: its air time is up.` });
  if (board.inMayday(unit.id) || unit.status !== "on_scene") return null;
  if (needsRehab(board, unit))
    return prompt({ ...relieve, text: `${unit.label} needs rehab: its work time is up.` });
  const minutes = Math.floor((used * board.rules().air_s) / 60);
  return prompt({ ...relieve, code: "low_air", text: `${unit.label} has been on air for ${minutes} min.` });
}

function parAlarms(board: Board): Prompt[] {
  const late = openPars(board).flatMap((par) => (msUntil(par.due_at) <= 0 ? par.outstanding : []));
  const waiting = board.units.flatMap((unit) => {
    const pending = pendingPar(board, unit.id);
    return pending ? [{ unit, ...pending }] : [];
  });
  const short = waiting.filter(({ miscount }) => miscount !== undefined);
  const silent = waiting.filter(({ unit, miscount }) => miscount === undefined && late.includes(unit.id));
  return [...short, ...silent]
    .slice(0, Math.max(short.length, MOST_SILENT))
    .map(({ unit, miscount, roster, missingFrom }) => {
      const fault =
        miscount === undefined ? "has not answered the PAR" : `counted ${miscount} of ${roster ?? "?"}`;
      const assignment = missingFrom || assignmentOf(unit) || "none";
      return prompt({
        code: miscount === undefined ? "par_overdue" : "par_miscount",
        text: `${unit.label} ${fault}. Last assignment: ${assignment}.`,
        urgency: "alarm",
        button: "Enter count",
        action: "par.answer",
        fields: { unit: unit.id },
        ask: true,
      });
    });
}

function missingRit(board: Board): Prompt[] {
  const crews = board.units.filter(({ status }) => status === "on_scene");
  const team = crews.filter(({ duty, duty_unsure }) => duty === "rescue_crew" && !duty_unsure);
  const ready = team.reduce((sum, { headcount }) => sum + (headcount ?? 0), 0);
  if (ready >= 2 || !crews.some(({ duty }) => duty === "interior")) return [];
  const rit = postName(board, "rescue_crew");
  const size = ready ? "only 1 person" : "no crew count";
  const text = team.length
    ? `Crews are inside, and the ${rit} has ${size}. It needs at least 2.`
    : `Crews are inside with no ${rit} assigned.`;
  const fields = { task: rit, duty: "rescue_crew" };
  return [
    prompt({ code: "two_out", text, button: `Assign ${rit}`, action: "unit.assign", fields, ask: true }),
  ];
}

function timedPar(board: Board): Prompt[] {
  const due = board.state.clocks.clocks?.next_par_at;
  const underWay = openPars(board).some(({ coverage }) => coverage === "everyone");
  if (!due || underWay || board.incident.pace_from || msUntil(due) > -GRACE_MS) return [];
  const text = "The timed PAR is due.";
  return [prompt({ code: "par_due", text, urgency: "alarm", button: "Call PAR", action: "par.start" })];
}

/** It needs no answer, since there is nobody to send one to, so it goes by itself. */
function elapsedNotice(board: Board): Prompt[] {
  const [elapsed, every] = [board.elapsed(board.incident.opened_at), board.rules().elapsed_notice_s * 1000];
  const minutes = Math.round((elapsed - (elapsed % every)) / 60_000);
  const isNew = minutes > (board.state.clocks.clocks?.elapsed_minutes ?? minutes);
  if (!isNew || elapsed % every > NOTICE_STAYS_MS) return [];
  const text = `The incident clock is at ${plural(minutes, "minute")}.`;
  return [prompt({ code: "elapsed_on_device", text, button: "", action: "" })];
}
