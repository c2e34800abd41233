import { post, Refusal } from "../api/http";
import type { Action, Done, Fields } from "../api/types";
import { canWait, enqueue } from "../live/queue";
import { outages } from "../live/signal";
import { complain, toast } from "../ui/toasts";

const PATIENCE_MS = 2500;

/** Sends an action, and shows how it went. It resolves to null where an observation is left in the queue. */
export async function send(incident: number, action: Action, fields: Fields): Promise<Done | null> {
  if (!canWait(action))
    return announce(incident, await post<Done>(`incidents/${incident}/actions/${action}/`, fields));
  return new Promise((resolve, reject) => {
    let waiting = true;
    const timer = setTimeout(
      () => {
        waiting = false;
        resolve(null);
      },
      Object.keys(outages.value).length ? 0 : PATIENCE_MS,
    );
    enqueue(incident, action, fields, (outcome) => {
      clearTimeout(timer);
      if (outcome instanceof Refusal) reject(outcome);
      else resolve(announce(incident, outcome));
      return waiting;
    });
  });
}

/** For an author who has already moved on. A refusal stays in the queue for them to settle. */
export function record(incident: number, action: Action, fields: Fields, sent?: (done: Done) => void): void {
  enqueue(incident, action, fields, (outcome) => {
    if (!(outcome instanceof Refusal)) sent?.(outcome);
    return false;
  });
}

export function undo(incident: number, seq: number): void {
  send(incident, "log.undo", { seq }).catch(complain);
}

function announce(incident: number, done: Done): Done {
  const button = done.undoable ? { label: "Undo", press: () => undo(incident, done.seq) } : undefined;
  if (done.warnings.length)
    toast({ text: done.warnings.map(({ detail }) => detail).join(" "), tone: "warning", button });
  else if (button || done.text.startsWith("Correction")) toast({ text: done.text, tone: "done", button });
  return done;
}
