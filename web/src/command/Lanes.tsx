import { useState } from "preact/hooks";
import type { Unit } from "../api/types";
import { type Board, isPresent, leftSomeone } from "../incident/board";
import { openForm } from "../incident/forms";
import { latestPar, missedBy, owedBy } from "../incident/pars";
import { Timer } from "../incident/Timer";
import { draggable } from "../ui/drag";
import { counted } from "../ui/format";
import { Button, NotSent, type Press } from "../ui/parts";
import { complain } from "../ui/toasts";
import { type Lane, lanesOf } from "./assignments";
import { nextSteps, releaseStep, showUnit } from "./unitMenu";

// With more units than this, the lane that is wanted may be off the screen.
const CROWDED = 12;
const ASSIGNABLE: Unit["status"][] = ["dispatched", "on_scene", "transporting"];

export function Lanes({ board }: { board: Board }) {
  const [pickedKey, pick] = useState("");
  const picked = board.state.unit[pickedKey];
  const toAssign =
    picked && ASSIGNABLE.includes(picked.status) && board.may("unit.assign", { unit: picked.id })
      ? picked
      : undefined;
  const takes = (lane: Lane) =>
    toAssign &&
    lane.assignment &&
    board.may("unit.assign", { unit: toAssign.id, ...lane.assignment(toAssign) });
  const lanes = lanesOf(board);
  const present = board.units.filter(isPresent);
  // Of a unit that has left, the headcount is of whoever stayed behind.
  const crews = [...present, ...board.units.filter(leftSomeone)];
  const people = crews.reduce((sum, { headcount }) => sum + (headcount ?? 0), 0);
  const uncounted = present.filter(({ headcount }) => headcount === null).length;
  const missed = present.filter((unit) => missedBy(board, unit)).length;

  function assign(unit: Unit, lane?: Lane): void {
    pick("");
    if (lane?.assignment)
      board.act("unit.assign", { unit: unit.id, ...lane.assignment(unit) }).catch(complain);
  }
  const then = (press: Press): Press =>
    press &&
    (() => {
      pick("");
      press();
    });

  return (
    <section class="lanes-panel" aria-label="Units">
      <div class="unit-bar">
        {picked ? (
          <>
            <span>
              <strong>{picked.label}</strong>
              {toAssign && ": tap an assignment"}
            </span>
            {nextSteps(board, picked).map(
              (step) =>
                step && (
                  <Button key={step[0]} press={then(step[1])}>
                    {step[0]}
                  </Button>
                ),
            )}
            {toAssign?.position && (
              <Button press={then(board.offer("unit.assign", { unit: picked.id, position: "" }))}>
                Report to command
              </Button>
            )}
            {toAssign && (
              <Button press={then(() => openForm(board, "unit.assign", { unit: picked.id }))}>
                Other task
              </Button>
            )}
            <Button press={then(() => showUnit(board, picked))}>Crew</Button>
          </>
        ) : (
          <span>
            <strong>{counted(board.working.length, "unit")}</strong>. People counted on scene:{" "}
            <strong>{people}</strong>
            {uncounted > 0 && `, and ${counted(uncounted, "crew")} not counted`}.{" "}
            {missed > 0 && <strong>The last PAR did not account for {counted(missed, "crew")}. </strong>}
            {board.may("unit.assign") && "Tap a unit, then its assignment."}
          </span>
        )}
      </div>
      <div class={`lanes ${toAssign ? "choosing" : ""}`}>
        {lanes.map((lane) => (
          <section
            key={lane.key}
            class={`lane ${lane.assignment ? "" : "status"} ${lane.units.length > 4 ? "wide" : ""}`}
            aria-label={lane.title}
            data-drop={lane.assignment && lane.key}
          >
            <h3>
              {toAssign && takes(lane) ? (
                <Button
                  look="target"
                  aria-label={`Assign to ${lane.title}`}
                  press={() => assign(toAssign, lane)}
                >
                  {lane.title}
                </Button>
              ) : (
                lane.title
              )}
              {lane.leader && <small>{lane.leader}</small>}
            </h3>
            <div class="chips">
              {lane.units.map((unit) => (
                <button
                  key={unit.id}
                  type="button"
                  class={`chip ${unit.function} ${board.inMayday(unit.id) ? "in-mayday" : troubleOf(board, unit) && "trouble"}`}
                  data-name={unit.label}
                  aria-pressed={unit === picked}
                  onClick={() => pick(unit === picked ? "" : unit.id)}
                  onPointerDown={draggable((key) =>
                    assign(
                      unit,
                      lanes.find((other) => other.key === key),
                    ),
                  )}
                >
                  <Chip board={board} unit={unit} lane={lane} />
                </button>
              ))}
            </div>
          </section>
        ))}
      </div>
      {toAssign && board.working.length > CROWDED && (
        <div class="targets">
          {lanes.map(
            (lane) =>
              takes(lane) && (
                <Button key={lane.key} look="primary" press={() => assign(toAssign, lane)}>
                  {lane.title}
                </Button>
              ),
          )}
        </div>
      )}
    </section>
  );
}

function troubleOf(board: Board, unit: Unit): string {
  if (board.inMayday(unit.id)) return "MAYDAY";
  const owed = owedBy(board, unit.id);
  if (owed?.miscount !== undefined) return `PAR: ${owed.miscount} of ${owed.roster ?? "unknown"}`;
  const missed = isPresent(unit) && missedBy(board, unit);
  if (missed && unit.id in missed.miscounts) return `Last PAR: counted ${missed.miscounts[unit.id]}`;
  if (owed) return "No PAR yet";
  if (missed) return "Missed the last PAR";
  // A board that was kept by the first release has none.
  if (Object.values(board.state.discrepancy ?? {}).some((one) => one.unit === unit.id && !one.settled))
    return "Count in doubt";
  if (unit.reassigned_to && isPresent(unit)) return "Reassigned";
  if (unit.duty_unsure && isPresent(unit)) return "Inside or outside?";
  return ["work", "air"].includes(unit.clock_alert) ? "Needs rehab" : "";
}

function isShutOut(board: Board, { id }: Unit): boolean {
  const phones = Object.values(board.state.guest).filter(({ unit }) => unit === id);
  return phones.length > 0 && phones.every(({ status }) => status !== "admitted");
}

function Chip({ board, unit, lane }: { board: Board; unit: Unit; lane: Lane }) {
  const gone = lane.title === "Gone";
  const since =
    unit.status === "dispatched"
      ? unit.dispatched_at
      : unit.status === "releasing"
        ? unit.release?.since
        : unit.task_since;
  const commands = ["incident", "ems"].find((which) =>
    unit.crew.some(({ username }) => username === board.command(which)?.holder),
  );
  const notes = [
    troubleOf(board, unit),
    commands && (commands === "ems" ? "EMS Command" : "Command"),
    unit.away && unit.status === "releasing" && "off scene",
    releaseStep(unit) ?? (unit.task?.toLowerCase() !== lane.title.toLowerCase() && unit.task),
    !gone && unit.place,
    unit.duty === "interior" && board.isCalledOut(unit) && "told to evacuate",
    !gone && isShutOut(board, unit) && "signed out: radio only",
    !gone && unit.headcount !== null && `crew ${unit.headcount}`,
    isPresent(unit) && unit.headcount === null && "not counted",
    !gone && latestPar(board)?.no_roster?.includes(unit.id) && "PAR had no roster",
  ].filter(Boolean);
  return (
    <>
      <strong>{unit.label}</strong>
      {!gone && since && <Timer board={board} since={since} />}
      <small>
        {notes.join(" · ")}
        {unit.air_since && (
          <>
            {" "}
            · air <Timer board={board} since={unit.air_since} />
          </>
        )}
      </small>
      <NotSent on={board.isNotSent(unit)} />
    </>
  );
}
