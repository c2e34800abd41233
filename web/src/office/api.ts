// Reading and changing an office. Nothing here is kept on the device, and nothing waits for a signal.

import { useEffect, useState } from "preact/hooks";
import { get, NoAnswer, newKey, Refusal, requestWithRetry } from "../api/http";
import type { Schemas } from "../api/types";
import { personalStore } from "../live/leaving";
import { useStore } from "../live/store";
import { ask } from "../ui/question";
import { askForCode, isLockedOut, secondFactor } from "./secondFactor";

export type Office = Schemas["OfficeDetails"];

/** Where one of an office's routes is, such as `routeOf(office, "people/")`. */
export const routeOf = ({ kind, code }: Pick<Office, "kind" | "code">, rest = "") =>
  `office/${kind}/${encodeURIComponent(code)}/${rest}`;

export const pageOf = (office: Pick<Office, "kind" | "code">, section = "") => `/${routeOf(office, section)}`;

const version = personalStore(0);

/** Makes everything on the screen read its data again. */
export const reload = () => version.set(version.value + 1);
addEventListener("online", reload);
addEventListener("focus", reload);

export interface Loaded<T> {
  data: T | null;
  /** With `data`, it means that the data may be out of date. */
  error: Error | null;
}

/** While a new search or page is on its way, the last one stays on the screen. */
export function useOffice<T>(route: string): Loaded<T> {
  const [loaded, setLoaded] = useState<Loaded<T> & { list?: string }>({ data: null, error: null });
  const list = route.split("?")[0];
  useEffect(() => {
    let wanted = true;
    get<T>(route).then(
      (data) => wanted && setLoaded({ data, error: null, list }),
      (error: Error) => {
        if (isLockedOut(error)) secondFactor.set(null);
        const kept = error instanceof NoAnswer || isLockedOut(error); // A form may be open on it.
        if (wanted) setLoaded((old) => ({ data: kept && old.list === list ? old.data : null, error, list }));
      },
    );
    return () => {
      wanted = false;
    };
  }, [route, useStore(version)]);
  return loaded.list === list ? loaded : { data: null, error: null };
}

const NOT_SAVED = "No connection, so this may not have been saved. Try again when the signal is back.";

// A change that got no answer may have arrived. Sending it again with its key cannot make it twice.
const unanswered = personalStore<Record<string, string>>({});

const WAITS_FOR_MAIL_SERVER = /\/mailbox\/(check\/)?$/;
const MAIL_SERVER_TIMEOUT_MS = 60_000;

async function sendOnce<T>(method: string, route: string, body: object): Promise<T> {
  const sent = JSON.stringify([method, route, body]);
  const { [sent]: key = newKey(), ...others } = unanswered.value;
  unanswered.set(others);
  const timeoutMs = WAITS_FOR_MAIL_SERVER.test(route) ? MAIL_SERVER_TIMEOUT_MS : undefined;
  return requestWithRetry<T>(method, route, body, key, timeoutMs).catch((error) => {
    if (error instanceof NoAnswer) unanswered.set({ ...unanswered.value, [sent]: key });
    throw error;
  });
}

/** Asks for the code if the office has locked itself, so that nothing that was typed is lost. */
export async function guarded<T>(attempt: () => Promise<T>): Promise<T> {
  try {
    const answer = await attempt().catch((error) =>
      isLockedOut(error) ? askForCode().then(attempt) : Promise.reject(error),
    );
    reload();
    return answer;
  } catch (error) {
    if (error instanceof Refusal) reload();
    throw (error as object).constructor === NoAnswer ? new NoAnswer(NOT_SAVED) : error;
  }
}

/** Puts to the change's author any question that the server asks. */
function send<T>(method: string, route: string, body: object, confirmed: string[] = []): Promise<T> {
  return guarded(() => sendOnce<T>(method, route, confirmed.length ? { ...body, confirmed } : body)).catch(
    async (error) => {
      if (!(error instanceof Refusal && error.question)) throw error;
      await ask(error.message, error.question.confirm);
      return send<T>(method, route, body, [...confirmed, error.question.code]);
    },
  );
}

export const change = <T = unknown>(route: string, body: object = {}) => send<T>("POST", route, body);
export const remove = (route: string) => send("DELETE", route, {});
