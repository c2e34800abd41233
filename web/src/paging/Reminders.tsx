// What the home screen says about a person's pages.

import { useState } from "preact/hooks";
import { now } from "../live/clock";
import { go } from "../shell/router";
import { signedIn } from "../shell/session";
import { getItem, setItem } from "../storage/items";
import { Button, Strip } from "../ui/parts";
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
  const actions = (
    <>
      <Button onClick={() => go("/paging")}>Fix it</Button>
      <Button onClick={() => acceptStop(paging).catch(showError)}>Leave it off</Button>
    </>
  );
  return (
    hasStoppedHere(paging) && (
      <Strip variant="warning" role="alert" actions={actions}>
        This device has stopped getting your pages.
      </Strip>
    )
  );
}

/** It comes last on the screen, so that it moves nothing. A desk's console has no room for it, or need. */
export function PagingPrompt() {
  const paging = usePaging({ refreshes: false });
  const [putOff, setPutOff] = useState(getItem<number>(PUT_OFF) ?? 0);
  const { me, demo } = signedIn();
  const isPersonal =
    me.role === "responder" || matchMedia("(max-width: 600px) and (pointer: coarse)").matches;
  if (!paging || paging.reachable || hasStoppedHere(paging) || demo.length) return null;
  if (!isPersonal || now() - putOff < PUT_OFF_MS) return null;
  function later(): void {
    setItem(PUT_OFF, now());
    setPutOff(now());
  }
  const actions = (
    <>
      <Button onClick={() => go("/paging")}>Set up pages</Button>
      <Button variant="quiet" onClick={later}>
        Not now
      </Button>
    </>
  );
  return <Strip actions={actions}>Muster can page you when the app is closed.</Strip>;
}
