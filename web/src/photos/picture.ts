import { useEffect, useState } from "preact/hooks";
import { getFile, Refusal } from "../api/http";

const RETRY_MS = 3000;
// A request on a dead link may never fail by itself.
const TIMEOUT_MS = 120_000;

interface Picture {
  url?: string;
  problem?: string;
}

/**
 * Fetches a picture with the person's own credentials, and keeps trying while there is no signal. It is
 * held in memory alone, and only while it is on the screen (S9).
 */
export function usePicture(path: string): Picture {
  const [picture, setPicture] = useState<Picture & { path?: string }>({});
  useEffect(() => {
    let [wanted, url, timer] = [true, "", 0];
    let attempt: AbortController;
    async function load(): Promise<void> {
      attempt = new AbortController();
      timer = window.setTimeout(() => attempt.abort(), TIMEOUT_MS);
      const answer = await getFile(path, attempt.signal).catch((error: Error) => error);
      clearTimeout(timer);
      if (!wanted) return;
      if (answer instanceof Blob) {
        url = URL.createObjectURL(answer);
        setPicture({ path, url });
      } else if (answer instanceof Refusal && answer.status !== 429) {
        setPicture({ path, problem: answer.message });
      } else {
        setPicture({ path, problem: "No connection. The photo will open when the signal is back." });
        timer = window.setTimeout(load, RETRY_MS);
      }
    }
    load();
    return () => {
      wanted = false;
      clearTimeout(timer);
      attempt.abort();
      URL.revokeObjectURL(url);
    };
  }, [path]);
  return picture.path === path ? picture : {};
}
