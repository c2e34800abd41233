// Where an alarm could not reach this screen, or could not be heard, the screen says so.

import { useEffect, useLayoutEffect, useState } from "preact/hooks";
import { outages } from "../live/outages";
import { useStore } from "../live/store";
import { useWakeLock } from "../ui/device";
import { Strip } from "../ui/parts";
import { chime, obeysSilentSwitch, resumeSound, soundBlocked } from "../ui/sound";

const BRIEF_OUTAGE_MS = 3000;

/** It lies over the bottom margin, so nothing moves when the first tap clears it. */
export function Readiness({ awake }: { awake: boolean }) {
  const silent = useStore(soundBlocked);
  const maySleep = useWakeLock(awake);
  useLayoutEffect(resumeSound, []);
  const warnings = [
    silent && "SOUND IS OFF. Tap the screen to turn it on.",
    obeysSilentSwitch && "Silent mode mutes alarms on this device.",
    maySleep && "This screen may sleep and miss alarms.",
  ].filter(Boolean);
  if (!warnings.length) return null;
  return (
    <p class="readiness" role="status">
      {warnings.join(" ")}
    </p>
  );
}

/** For a screen that is watched from across a room, where the top bar's small print would go unseen. */
export function ConnectionLost() {
  const down = Object.keys(useStore(outages)).some((socket) => ["overview", "arrivals"].includes(socket));
  const [lasting, setLasting] = useState(false);
  useEffect(() => {
    if (!down) return setLasting(false);
    const timer = setTimeout(() => {
      setLasting(true);
      chime();
    }, BRIEF_OUTAGE_MS);
    return () => clearTimeout(timer);
  }, [down]);
  if (!lasting) return null;
  return (
    <Strip variant="alarm" huge role="alert">
      NO CONNECTION. This screen gets no alarms. Use the phone or the radio.
    </Strip>
  );
}
