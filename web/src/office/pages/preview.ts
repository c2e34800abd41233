import { useEffect, useState } from "preact/hooks";
import { request } from "../../api/http";
import { useSettled } from "../SearchedList";
import { askForCode, isLockedOut } from "../secondFactor";

interface Previewed<T> {
  /** The last answer. It stays on the screen while the next is on its way. */
  data: T | null;
  /** Whether `data` answers the question as it is now. */
  current: boolean;
  error: Error | null;
  retry(): void;
}

/** Asks the server something that changes nothing, each time the question changes. Null asks nothing. */
export function usePreview<T>(route: string, question: object | null): Previewed<T> {
  const wanted = JSON.stringify(question);
  const asked = useSettled(wanted);
  const [tries, setTries] = useState(0);
  const [last, setLast] = useState({ asked: "null", data: null as T | null, error: null as Error | null });
  useEffect(() => {
    let needed = true;
    const send = async () => (asked === "null" ? null : request<T>("POST", route, JSON.parse(asked)));
    send()
      .catch((error) => (isLockedOut(error) ? askForCode().then(send) : Promise.reject(error)))
      .then(
        (data) => needed && setLast({ asked, data, error: null }),
        (error: Error) => needed && setLast((old) => ({ ...old, error })),
      );
    return () => {
      needed = false;
    };
  }, [route, asked, tries]);
  return { ...last, current: last.asked === wanted, retry: () => setTries(tries + 1) };
}
