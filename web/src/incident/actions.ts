import { postWithRetry, Refusal } from "../api/http";
import type { Action, Done, FieldsOf } from "../api/types";
import { isTablet } from "../command/screen";
import { now } from "../live/clock";
import { canQueue } from "../live/declarations";
import { whenPersonLeaves } from "../live/leaving";
import { isSignalLost } from "../live/outages";
import { confirming, type Entry, enqueue, withdraw } from "../live/queue";
import { path } from "../shell/router";
import { ask } from "../ui/question";
import { showError, toast } from "../ui/toasts";

const WAIT_FOR_ANSWER_MS = 2500;
const CATCH_UP_MS = 10_000;
/** The board lists these for exactly as long as they are true, and a toast would outlast that. */
const IN_DUE_LIST = ["two_in", "two_out", "span_of_control"];

/** Sends an action, and shows how it went. It resolves to null where an entry is left in the queue. */
export async function send<A extends Action>(
  incident: number,
  action: A,
  given: FieldsOf<A>,
): Promise<Done | null> {
  const waits = canQueue(action);
  const fields: FieldsOf<A> = {
    confirmed: [],
    ...(waits && { at: new Date(now()).toISOString() }),
    ...given,
  };
  try {
    return await (waits ? sendOrQueue : sendOnce)(incident, action, fields);
  } catch (error) {
    if (!(error instanceof Refusal && error.question)) throw error;
    await ask(error.message, error.question.confirm);
    return send(incident, action, confirming(fields, error.code));
  }
}

/** What was sent lately, with the `seq` of its answer once there is one. */
const recent = new Map<string, { answer: Promise<Done>; seq: number }>();
whenPersonLeaves(() => recent.clear());

/** Asking again for what the board does not show yet joins the first request, so it is done once. */
function sendOnce<A extends Action>(incident: number, action: A, fields: FieldsOf<A>): Promise<Done> {
  const { seen, ...asked } = fields;
  const what = JSON.stringify([incident, action, asked]);
  const earlier = recent.get(what);
  if (earlier && Number(seen) < earlier.seq) return earlier.answer;
  const answer = postWithRetry<Done>(`incidents/${incident}/actions/${action}/`, fields).then(
    (done) => {
      sent.seq = done.seq;
      setTimeout(() => recent.get(what) === sent && recent.delete(what), CATCH_UP_MS);
      return showOutcome(incident, done);
    },
    (error) => {
      recent.delete(what);
      throw error;
    },
  );
  const sent = { answer, seq: Number.POSITIVE_INFINITY };
  recent.set(what, sent);
  return answer;
}

function sendOrQueue<A extends Action>(
  incident: number,
  action: A,
  fields: FieldsOf<A>,
): Promise<Done | null> {
  return new Promise((resolve, reject) => {
    let waiting = true;
    const timer = setTimeout(
      () => {
        waiting = false;
        resolve(null);
      },
      isSignalLost() ? 0 : WAIT_FOR_ANSWER_MS,
    );
    enqueue(incident, action, fields, (outcome) => {
      clearTimeout(timer);
      if (outcome instanceof Refusal) reject(outcome);
      else resolve(showOutcome(incident, outcome));
      return waiting;
    });
  });
}

/**
 * Queues an action without waiting for the answer, and gives the entry's name. A refusal or a warning is kept
 * for its author to review.
 */
export function record<A extends Action>(
  incident: number,
  action: A,
  fields: FieldsOf<A>,
  onSent?: (done: Done) => void,
): string {
  return enqueue(incident, action, { confirmed: [], ...fields }, (outcome) => {
    if (!(outcome instanceof Refusal)) onSent?.(outcome);
    return false;
  });
}

/** Whoever undoes an event has seen it, and may have seen no later one. */
export function undo(incident: number, seq: number, seen = seq): void {
  send(incident, "log.undo", { seq, seen }).catch(showError);
}

/** Takes back an entry that is still on this device, and undoes it if it was already on its way. */
export function takeBack(entry: Entry): void {
  withdraw(entry, ({ seq, text, undoable }) => {
    if (undoable) undo(entry.incident, seq);
    else toast({ text: `It had already reached the server, so it stands. ${text}`, tone: "warning" });
  });
}

function showOutcome(incident: number, done: Done): Done {
  const button = done.undoable ? { label: "Undo", onClick: () => undo(incident, done.seq) } : undefined;
  const listed = path.value === `/incidents/${incident}/command` && isTablet.value ? IN_DUE_LIST : [];
  const warnings = done.warnings.filter(({ code }) => !listed.includes(code));
  if (warnings.length)
    toast({ text: warnings.map(({ detail }) => detail).join(" "), tone: "warning", button });
  else if (button || done.strikes) toast({ text: done.text, tone: "done", button });
  return done;
}
