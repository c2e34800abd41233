import { useState } from "preact/hooks";
import type { Unit } from "../api/types";
import { type Board, isPresent, leftCommanderBehind, WORKING } from "../incident/board";
import { openForm } from "../incident/forms";
import { latestPar, missedPar, pendingPar } from "../incident/pars";
import { Timer } from "../incident/Timer";
import { draggable } from "../ui/drag";
import { plural } from "../ui/format";
import { Button, type ClickHandler, NotSent } from "../ui/parts";
import { showError } from "../ui/toasts";
import { type AssignmentBox, assignmentBoxes } from "./assignments";
import { nextSteps, releaseStep, showUnit } from "./unitMenu";

// With more units than this, the box that is wanted may be off the screen.
const CROWDED = 12;
const ASSIGNABLE: Unit["status"][] = ["dispatched", "on_scene", "transporting"];

export function AssignmentGrid({ board }: { board: Board }) {
  const [pickedKey, pick] = useState("");
  const picked = board.state.unit[pickedKey];
  const toAssign =
    picked && ASSIGNABLE.includes(picked.status) && board.may("unit.assign", { unit: picked.id })
      ? picked
      : undefined;
  const takes = (box: AssignmentBox) =>
    toAssign &&
    box.assignment &&
    board.may("unit.assign", { unit: toAssign.id, ...box.assignment(toAssign) });
  const boxes = assignmentBoxes(board);
  const present = board.units.filter(isPresent);
  // Of a unit that has left, the headcount is of whoever stayed behind.
  const crews = [...present, ...board.units.filter(leftCommanderBehind)];
  const people = crews.reduce((sum, { headcount }) => sum + (headcount ?? 0), 0);
  const uncounted = present.filter(({ headcount }) => headcount === null).length;
  const missed = present.filter((unit) => missedPar(board, unit)).length;

  function assign(unit: Unit, box?: AssignmentBox): void {
    pick("");
    if (box?.assignment)
      board.act("unit.assign", { unit: unit.id, ...box.assignment(unit) }).catch(showError);
  }
  const then = (onClick: ClickHandler): ClickHandler =>
    onClick &&
    (() => {
      pick("");
      onClick();
    });

  return (
    <section class="units-panel" aria-label="Units">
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
                  <Button key={step[0]} onClick={then(step[1])}>
                    {step[0]}
                  </Button>
                ),
            )}
            {toAssign?.position && (
              <Button onClick={then(board.offer("unit.assign", { unit: picked.id, position: "" }))}>
                Report to command
              </Button>
            )}
            {toAssign && (
              <Button onClick={then(() => openForm(board, "unit.assign", { unit: picked.id }))}>
                Other task
              </Button>
            )}
            <Button onClick={then(() => showUnit(board, picked))}>Crew</Button>
          </>
        ) : (
          <span>
            <strong>{plural(board.working.length, "unit")}</strong>. People counted on scene:{" "}
            <strong>{people}</strong>
            {uncounted > 0 && `, and ${plural(uncounted, "crew")} not counted`}.{" "}
            {missed > 0 && <strong>The last PAR did not account for {plural(missed, "crew")}. </strong>}
            {board.may("unit.assign") && "Tap a unit, then its assignment."}
          </span>
        )}
      </div>
      <div class={`assignment-grid ${toAssign ? "choosing" : ""}`}>
        {boxes.map((box) => (
          <section
            key={box.key}
            class={`assignment-box ${box.assignment ? "" : "status"} ${box.units.length > 4 ? "wide" : ""}`}
            aria-label={box.title}
            data-drop={box.assignment && box.key}
          >
            <h3>
              {toAssign && takes(box) ? (
                <Button
                  class="target"
                  aria-label={`Assign to ${box.title}`}
                  onClick={() => assign(toAssign, box)}
                >
                  {box.title}
                </Button>
              ) : (
                box.title
              )}
              {box.leader && <small>{box.leader}</small>}
            </h3>
            <div class="chips">
              {box.units.map((unit) => (
                <button
                  key={unit.id}
                  type="button"
                  class={`chip ${unit.function} ${board.inMayday(unit.id) ? "in-mayday" : warningFor(board, unit) && "trouble"}`}
                  data-name={unit.label}
                  aria-pressed={unit === picked}
                  onClick={() => pick(unit === picked ? "" : unit.id)}
                  onPointerDown={draggable((key) =>
                    assign(
                      unit,
                      boxes.find((other) => other.key === key),
                    ),
                  )}
                >
                  <Chip board={board} unit={unit} box={box} />
                </button>
              ))}
            </div>
          </section>
        ))}
      </div>
      {toAssign && board.working.length > CROWDED && (
        <div class="targets">
          {boxes.map(
            (box) =>
              takes(box) && (
                <Button key={box.key} variant="primary" onClick={() => assign(toAssign, box)}>
                  {box.title}
                </Button>
              ),
          )}
        </div>
      )}
    </section>
  );
}

function warningFor(board: Board, unit: Unit): string {
  if (board.inMayday(unit.id)) return "MAYDAY";
  const pending = pendingPar(board, unit.id);
  if (pending?.miscount !== undefined)
    return `PAR: ${pending.miscount}${pending.roster ? ` of ${pending.roster}` : ", no roster"}`;
  const missed = isPresent(unit) && missedPar(board, unit);
  if (missed && unit.id in missed.miscounts) return `Last PAR: counted ${missed.miscounts[unit.id]}`;
  if (pending) return "No PAR yet";
  if (missed) return "Missed the last PAR";
  // A board that was kept by the first release has none.
  if (Object.values(board.state.discrepancy ?? {}).some((one) => one.unit === unit.id && !one.settled))
    return "Count in doubt";
  if (unit.reassigned_to && isPresent(unit)) return "Reassigned";
  if (unit.duty_unsure && isPresent(unit)) return "Inside or outside?";
  return ["work", "air"].includes(unit.clock_alert) ? "Needs rehab" : "";
}

function isSignedOut(board: Board, { id }: Unit): boolean {
  const phones = Object.values(board.state.guest).filter(({ unit }) => unit === id);
  return phones.length > 0 && phones.every(({ status }) => status !== "admitted");
}

function Chip({ board, unit, box }: { board: Board; unit: Unit; box: AssignmentBox }) {
  const released = !WORKING.includes(unit.status);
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
    warningFor(board, unit),
    commands && (commands === "ems" ? "EMS Command" : "Command"),
    unit.away && unit.status === "releasing" && "off scene",
    releaseStep(unit) ?? (unit.task?.toLowerCase() !== box.title.toLowerCase() && unit.task),
    !released && unit.place,
    unit.duty === "interior" && board.isCalledOut(unit) && "told to evacuate",
    !released && isSignedOut(board, unit) && "signed out: radio only",
    !released && unit.headcount !== null && `crew ${unit.headcount}`,
    isPresent(unit) && unit.headcount === null && "not counted",
    !released && latestPar(board)?.no_roster?.includes(unit.id) && "PAR had no roster",
  ].filter(Boolean);
  return (
    <>
      <strong>{unit.label}</strong>
      {!released && since && <Timer board={board} since={since} />}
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
