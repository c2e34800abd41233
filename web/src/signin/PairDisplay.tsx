import { useEffect, useState } from "preact/hooks";
import { NoAnswer, newKey, request } from "../api/http";
import type { Schemas } from "../api/types";
import { signInByToken } from "../shell/session";
import { LinkButton, Strip } from "../ui/parts";
import "../styles/pairing.css";

const ATTEMPT = "muster.pairing";
const ASK_MS = 2000;

/** The token outlasts the page, so that a reload just as the code is entered still finds its pairing. */
async function askForCode(): Promise<string | null> {
  const token = localStorage.getItem(ATTEMPT) ?? newKey() + newKey();
  localStorage.setItem(ATTEMPT, token);
  const { paired, code } = await request<Schemas["PairingState"]>("POST", "pairings/", { token });
  if (!paired) return code ?? null;
  localStorage.removeItem(ATTEMPT);
  await signInByToken({ token }, localStorage);
  return null;
}

/** Shows a code until a nurse or an administrator enters it. It needs no touch and no keyboard. */
export function PairDisplay() {
  const [shown, setShown] = useState<string | Error | null>(null);
  useEffect(() => {
    let timer = 0;
    let waiting = true;
    async function ask(): Promise<void> {
      const answer = await askForCode().catch((error: Error) => error);
      if (!waiting) return;
      setShown(answer);
      if (answer) timer = window.setTimeout(ask, ASK_MS);
    }
    ask();
    return () => {
      waiting = false;
      clearTimeout(timer);
    };
  }, []);
  return (
    <main class="pairing">
      <h1>Pair this screen</h1>
      {shown instanceof Error ? (
        <Strip variant="warning" role="alert">
          {shown instanceof NoAnswer ? "No connection. A code will appear when it is back." : shown.message}
        </Strip>
      ) : (
        <output aria-label="Pairing code">{shown && `${shown.slice(0, 3)} ${shown.slice(3)}`}</output>
      )}
      <p>
        An administrator enters this code in the office, under <b>Tablets</b> or <b>Station displays</b>. For
        a hospital's wall, a nurse enters it under <b>Wall displays</b> in the menu. It changes every 10
        minutes.
      </p>
      <LinkButton to="/" icon="back">
        Back to sign in
      </LinkButton>
    </main>
  );
}
