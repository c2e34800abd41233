// From the road to the bed: the ETA, then the offload clock, then the transfer of care.

import type { Action } from "../api/types";
import { pagedSummary, pageNeedsAttention } from "../hospital/teams/summary";
import { takeBack, undo } from "../incident/actions";
import { msSince, useNow } from "../live/clock";
import { etaText } from "../patient/words";
import { signedIn } from "../shell/session";
import { stopwatch, timeOfDay } from "../ui/format";
import { Button, ButtonRow, type ClickHandler } from "../ui/parts";
import { showEta } from "./changes";
import { type Run, tap } from "./run";
import { UnsentTag } from "./UnsentTag";
import { showVitals } from "./Vitals";

const MOVES: Action[] = ["patient.eta", "patient.arrive", "patient.hand_over"];

// On a phone, these panels are below the first screenful.
const scrollTo = (panel: string) => document.querySelector(panel)?.scrollIntoView();

export function Progress({ run }: { run: Run }) {
  const now = useNow();
  const { patient, timezone } = run;
  const { arrived_at, received_at, bed } = patient;
  const done = patient.status === "received";
  const paged = run.board && pagedSummary(run.board.state, patient);
  const pageInTrouble = run.board && pageNeedsAttention(run.board.state, patient);
  const waited =
    arrived_at &&
    stopwatch(received_at ? Date.parse(received_at) - Date.parse(arrived_at) : msSince(arrived_at));
  return (
    <section class="alert-progress" aria-label="Progress">
      {done && <h2>Care transferred {received_at && `at ${timeOfDay(received_at, timezone)}`}</h2>}
      <dl>
        {(waited || !done) && (
          <div>
            <dt>{done ? "Offload took" : waited ? "Waiting to offload" : "ETA"}</dt>
            <dd>{waited || etaText(patient, now)}</dd>
          </div>
        )}
        {(bed || !done) && (
          <div>
            <dt>Bed</dt>
            <dd class={bed ? "has-bed" : "no-bed"}>{bed || "None yet"}</dd>
          </div>
        )}
      </dl>
      {paged && !done && <p class={pageInTrouble ? "page-in-trouble" : undefined}>{paged}</p>}
      <UnsentTag run={run} of={MOVES} />
      {done ? (
        <Button icon="undo" onClick={undoHandOver(run)}>
          Care is not transferred yet
        </Button>
      ) : (
        <>
          {signedIn().me.medical && (
            <ButtonRow>
              <Button onClick={() => scrollTo(".alert-facts")}>Key facts</Button>
              <Button onClick={() => showVitals(run)}>Vitals</Button>
              <Button onClick={() => scrollTo(".alert-photos")}>Photos</Button>
            </ButtonRow>
          )}
          <div class="alert-moves">
            {arrived_at ? (
              <Button onClick={() => tap(run, "patient.arrive", { arrived: false })}>Not there yet</Button>
            ) : (
              <Button onClick={() => showEta(run)}>Update ETA</Button>
            )}
            <Button
              variant="primary"
              size="big"
              onClick={() => tap(run, arrived_at ? "patient.hand_over" : "patient.arrive", {})}
            >
              {arrived_at ? "Care transferred" : "Arrived"}
            </Button>
          </div>
        </>
      )}
    </section>
  );
}

/** Only whoever recorded it can take it back (S7). */
function undoHandOver({ board, unsent, patient }: Run): ClickHandler {
  const waiting = unsent.findLast(({ action }) => action === "patient.hand_over");
  if (waiting) return () => takeBack(waiting);
  const event = board?.undoable;
  const isIt =
    event?.type === "patient.hand_over" && Date.parse(event.at) === Date.parse(patient.received_at ?? "");
  return board && isIt ? () => undo(board.id, event.seq, board.seq) : undefined;
}
