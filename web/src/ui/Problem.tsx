import { useMemo } from "preact/hooks";
import { Refusal } from "../api/http";
import { now, useNow } from "../live/clock";

/** Why a form was not taken. A wait that it names counts down. */
export function Problem({ error }: { error: Error }) {
  const waitS = error instanceof Refusal ? error.waitS : 0;
  const until = useMemo(() => now() + waitS * 1000, [error]);
  const leftS = Math.ceil((until - useNow()) / 1000);
  const [before, after] = error.message.split(`Wait ${waitS} s`);
  if (after === undefined)
    return (
      <p class="error" role="alert">
        {error.message}
      </p>
    );
  if (leftS <= 0)
    return (
      <p class="error over" role="alert">
        The wait is over. Try again.
      </p>
    );
  return (
    <p class="error" role="alert">
      {before}Wait <span aria-live="off">{leftS}</span> s{after}
    </p>
  );
}
