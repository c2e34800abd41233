import { useEffect } from "preact/hooks";
import { queue } from "../live/queue";
import { useStore } from "../live/store";
import { unsentPhotos } from "../photos/unsent";
import { type StorageProblem, storageProblem } from "../storage/items";
import { Strip } from "../ui/parts";

const WARNINGS: Record<StorageProblem, string> = {
  full: "This device's storage is full, so Muster cannot save to it. Free up some space.",
  unavailable: "This browser is not letting Muster save to this device.",
};

export function StorageWarning() {
  const problem = useStore(storageProblem);
  const atRisk = useStore(queue).length + useStore(unsentPhotos).length > 0 && !!problem;
  useEffect(() => {
    if (!atRisk) return;
    const askBeforeLeaving = (event: Event) => event.preventDefault();
    addEventListener("beforeunload", askBeforeLeaving);
    return () => removeEventListener("beforeunload", askBeforeLeaving);
  }, [atRisk]);
  if (!problem) return null;
  return (
    <Strip variant="warning" role="alert">
      {WARNINGS[problem]} Keep this page open until everything is sent, or entries may be lost.
    </Strip>
  );
}
