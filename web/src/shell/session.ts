// Who is signed in on this device, and what happens when that changes.

import { get, lapsed, post, Refusal, token } from "../api/http";
import type { Fields, Me, Schemas } from "../api/types";
import { setServerTime } from "../live/clock";
import { learnActions } from "../live/declarations";
import { clearOtherShelves, forget, namesFrom, openShelf } from "../live/device";
import { forgetPerson } from "../live/leaving";
import { loadQueue } from "../live/queue";
import { Store } from "../live/store";
import { cookieMustEnd, endCookieSession, markCookieToEnd, revoke } from "./credentials";
import { keepGuestsEntries, signInLapsed } from "./leftBehind";
import { go } from "./router";

type Welcome = Schemas["Welcome"];

// A demo role's greeting belongs to its tab, like its token.
const KEPT = "muster.welcome";
const RETRY_MS = 3000;
// The server renews a sign-in on a request, and a screen that is only watched makes none.
const RENEW_MS = 3_600_000;

export const welcome = new Store<Welcome | "unreachable" | null>(null);

/** For screens that are shown only to someone who is signed in. */
export const signedIn = () => welcome.value as Welcome & { me: Me };

const kept = (): Welcome | null => JSON.parse(token.place().getItem(KEPT) ?? "null");
const current = (): Me | null => signedIn()?.me ?? null;

/** The credential that the server last named the current person for. */
let vouchedFor: string | null = null;
let checking: Promise<void> | null = null;
let timer = 0;

function greet(answer: Welcome): void {
  if (current() && current()?.username !== answer.me?.username) leave();
  learnActions(answer.actions);
  if (answer.me) {
    openShelf(answer.me.username);
    loadQueue();
    signInLapsed.set(false);
  }
  // In the demo, the other shelves are those of the other tabs.
  if (!answer.demo.length) clearOtherShelves();
  welcome.set(answer);
}

function greetFromServer(answer: Welcome): void {
  if (current() && !answer.me) signInLapsed.set(true);
  greet(answer);
  setServerTime(answer.now);
  vouchedFor = token.fingerprint();
  if (!answer.me) return token.place().removeItem(KEPT);
  try {
    token.place().setItem(KEPT, JSON.stringify(answer));
  } catch {
    token.place().removeItem(KEPT); // With storage full, the app still opens over a connection.
  }
}

/** Clears the screen and memory. Unsent entries stay on their author's shelf, for when they sign in again. */
function leave(): void {
  if (current()?.role === "guest") {
    keepGuestsEntries(); // A guest cannot sign in again.
    wipe();
  }
  forgetPerson();
  clearOtherShelves();
  [vouchedFor, checking] = [null, null];
  document.title = "Muster";
  welcome.set({ ...signedIn(), me: null });
}

function wipe(): void {
  for (const name of namesFrom("")) forget(name);
  loadQueue();
}

async function askServer(): Promise<void> {
  await endCookieSession();
  const asked = token.fingerprint();
  const answer = await get<Welcome>("session/").catch((error) => {
    if (error instanceof Refusal && error.status === 401 && token.get()) return null;
    throw error;
  });
  if (asked !== token.fingerprint()) return askServer();
  if (answer) return greetFromServer(answer);
  if (current()) {
    signInLapsed.set(true);
    leave();
  }
  token.place().removeItem(KEPT);
  token.clear();
  return askServer();
}

function checkSession(): Promise<void> {
  checking ??= askServer()
    .then(
      () => RENEW_MS,
      () => {
        if (!welcome.value) welcome.set("unreachable");
        return RETRY_MS;
      },
    )
    .then((wait) => {
      checking = null;
      clearTimeout(timer);
      timer = window.setTimeout(checkSession, wait);
    });
  return checking;
}

/** Whether a request sent now would go under this person's name. Another tab may have changed the cookie. */
export async function isStill({ username }: Me): Promise<boolean> {
  if (vouchedFor !== token.fingerprint()) await checkSession();
  return vouchedFor === token.fingerprint() && current()?.username === username;
}

/** Another tab may have signed out or in, also while this page was put away for the Back button. */
function followOtherTabs(): void {
  if (kept()?.me?.username === current()?.username) return;
  if (current()) leave();
  checkSession();
}

export function startSession(): void {
  const last = kept();
  if (last?.me && (token.get() || !cookieMustEnd())) greet(last);
  checkSession();
  lapsed.addEventListener("lapsed", checkSession);
  addEventListener("online", checkSession);
  addEventListener("storage", ({ key }) => (key === KEPT || key === null) && followOtherTabs());
  addEventListener("pageshow", ({ persisted }) => persisted && followOtherTabs());
}

export async function signIn(credentials: Fields): Promise<void> {
  await checking;
  await endCookieSession();
  greetFromServer(await post<Welcome>("session/", credentials));
}

export async function signInByToken(path: string, body: Fields, where: Storage, key?: string): Promise<void> {
  const issued = await post<Schemas["NewToken"]>(path, body, key);
  // The last person's cookie would come back into use when this token ends.
  if (current() && !token.get()) markCookieToEnd();
  if (current()) leave();
  sessionStorage.clear();
  token.set(issued.token, where);
  await checkSession();
}

/** Needs no connection. The server hears as soon as it can. */
export function signOut(): void {
  const bearer = token.get();
  if (bearer) revoke(bearer);
  else markCookieToEnd();
  wipe();
  leave();
  token.place().removeItem(KEPT);
  token.clear();
  go("/", true);
  checkSession();
}
