// The radio of a drill for one commander. It keeps one height, so that the regions below it never move.

import "../styles/drill-cue.css";
import { postWithRetry } from "../api/http";
import type { Schemas } from "../api/types";
import { useSignalLost } from "../live/outages";
import { go } from "../shell/router";
import { classes } from "../ui/format";
import { Icon } from "../ui/Icon";
import { Button } from "../ui/parts";
import { ask } from "../ui/question";
import { showError } from "../ui/toasts";
import type { Board } from "./board";

type Drill = Schemas["DrillEntity"];

async function startAgain(board: Board): Promise<void> {
  if (board.open) await ask("This drill will be closed, and a fresh one will start.", "Start again");
  const { id } = await postWithRetry<Schemas["Opened"]>(`incidents/${board.id}/start-again/`, {});
  go(`/incidents/${id}/command`);
}

function hintOf({ running, cue, repeated }: Drill, hasSignal: boolean): string {
  if (!running) return "The drill is over.";
  if (!hasSignal) return "The radio goes on when the signal is back.";
  return cue ? `${repeated ? "Command, do you copy? " : ""}${cue}` : "Listening…";
}

export function DrillCue({ board, compact = false }: { board: Board; compact?: boolean }) {
  const hasSignal = !useSignalLost();
  const drill = board.state.drill.drill;
  if (!drill?.on_radio) return null;
  const isDue = drill.running && !!drill.cue;
  const play = drill.running ? board.offer("drill.stand_in", {}) : undefined;
  return (
    <section
      class={classes(
        "drill-cue",
        compact && "is-compact",
        isDue && "is-due",
        drill.repeated && "is-repeated",
      )}
      aria-label="Radio"
    >
      <div class="drill-lines" aria-live="polite">
        <p key={drill.words} class="drill-words">
          {drill.speaker && (
            <b>
              <Icon name="radio" /> {drill.speaker}:{" "}
            </b>
          )}
          {drill.words}
        </p>
        <p class="drill-hint">{hintOf(drill, hasSignal)}</p>
      </div>
      <div class="drill-tools">
        <Button variant="quiet" disabled={!isDue} onClick={play}>
          Play it for me
        </Button>
        <Button variant="quiet" class="drill-again" onClick={() => startAgain(board).catch(showError)}>
          Start again
        </Button>
      </div>
    </section>
  );
}
