// Keeps a screen out of the first load, which must stay small enough for one bar of signal.

import type { ComponentChildren, ComponentType } from "preact";
import { useEffect, useState } from "preact/hooks";
import { Button, Strip } from "./parts";

/** A component whose code is fetched when it is first drawn. `what` starts the sentence if that fails. */
export function lazy<Props extends object>(what: string, load: () => Promise<ComponentType<Props>>) {
  let Loaded: ComponentType<Props> | null = null;
  return function Lazy(props: Props): ComponentChildren {
    const [state, setState] = useState("loading");
    useEffect(() => {
      load().then(
        (found) => {
          Loaded = found;
          setState("loaded");
        },
        () => setState("failed"),
      );
    }, []);
    if (Loaded) return <Loaded {...props} />;
    // A browser remembers a failed import, so only a reload tries again.
    const reload = <Button onClick={() => location.reload()}>Reload</Button>;
    return (
      state === "failed" && (
        <Strip variant="alarm" role="alert" actions={reload}>
          {what} could not be loaded. Reload when the signal is back.
        </Strip>
      )
    );
  };
}
