// What the home screen says about a person's pages.

import { useState } from "preact/hooks";
import { now } from "../live/clock";
import { go } from "../shell/router";
import { signedIn } from "../shell/session";
import { getItem, setItem } from "../storage/items";
import { Button, ButtonRow, Strip } from "../ui/parts";
import { showError } from "../ui/toasts";
import { acceptStop, change, hasStoppedHere, useOffDuty, usePaging } from "./paging";
import { offDutyUntil } from "./words";

export { checkThisBrowser } from "./paging";

const PUT_OFF = "paging.put-off";
const PUT_OFF_MS = 30 * 24 * 3_600_000;

export function PagingWarning() {
  const paging = usePaging();
  const isOffDuty = useOffDuty(paging);
  if (!paging) return null;
  if (isOffDuty) {
    const back = <Button onClick={() => change({ off_duty: false }).catch(showError)}>Go on duty</Button>;
    return (
      <Strip variant="warning" role="status" actions={back}>
        {offDutyUntil(paging.off_until)} You are not paged for calls.
      </Strip>
    );
  }
  if (hasStoppedHere(paging)) {
    const actions = (
      <ButtonRow>
        <Button onClick={() => go("/paging")}>Fix it</Button>
        <Button onClick={() => acceptStop(paging).catch(showError)}>Leave it off</Button>
      </ButtonRow>
    );
    return (
      <Strip variant="warning" role="alert" actions={actions}>
        This device has stopped getting your pages.
      </Strip>
    );
  }
  if (paging.failing)
    return (
      <Strip variant="warning" role="alert" actions={<Button onClick={() => go("/paging")}>Fix it</Button>}>
        Your last page could not be sent.
      </Strip>
    );
  // A responder's home screen has the prompt at its end. A desk's console has no room for it, and no need.
  const isPhone = matchMedia("(max-width: 600px) and (pointer: coarse)").matches;
  return isPhone && signedIn().me.role !== "responder" && <PagingPrompt />;
}

/** For someone whom no page can reach. It is left out of the demo, where one browser plays every role. */
export function PagingPrompt() {
  const paging = usePaging({ refreshes: false });
  const [putOff, setPutOff] = useState(getItem<number>(PUT_OFF) ?? 0);
  if (!paging || paging.reachable || hasStoppedHere(paging) || signedIn().demo.length) return null;
  if (now() - putOff < PUT_OFF_MS) return null;
  function later(): void {
    setItem(PUT_OFF, now());
    setPutOff(now());
  }
  const actions = (
    <ButtonRow>
      <Button onClick={() => go("/paging")}>Set up pages</Button>
      <Button variant="quiet" onClick={later}>
        Not now
      </Button>
    </ButtonRow>
  );
  return <Strip actions={actions}>Muster can page you when the app is closed.</Strip>;
}
