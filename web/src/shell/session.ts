// Who is signed in on this device, and what happens when that changes.

import { get, post, Refusal, sessionEvents, token } from "../api/http";
import type { Me, PostBody, Schemas } from "../api/types";
import { setServerTime } from "../live/clock";
import { setDeclarations } from "../live/declarations";
import { forgetPerson } from "../live/leaving";
import { Store } from "../live/store";
import { itemNames, openStorage, removeItem, whenStorageReady } from "../storage/items";
import { clearOthersItems } from "../storage/otherPeople";
import { cookieMustEnd, endCookieSession, markCookieToEnd, revoke } from "./credentials";
import { forgetDeactivated, noteDeactivated, saveGuestsEntries, signInLapsed } from "./leftBehind";
import { go } from "./router";

type Welcome = Schemas["Welcome"];

// A demo role's welcome belongs to its tab, like its token.
const WELCOME = "muster.welcome";
const RETRY_MS = 3000;
// The server renews a sign-in on a request, and a screen that is only watched makes none.
const RENEW_MS = 3_600_000;

export const welcome = new Store<Welcome | "unreachable" | null>(null);

/** For screens that are shown only to someone who is signed in. */
export const signedIn = () => welcome.value as Welcome & { me: Me };

const storedWelcome = (): Welcome | null => JSON.parse(token.place().getItem(WELCOME) ?? "null");
const currentPerson = (): Me | null => signedIn()?.me ?? null;
/** A wall display or a rig's tablet, which stays signed in until it is revoked. */
export const deviceOf = (me: Me | null) => me?.display ?? me?.tablet;
export const canBePaged = (me: Me) => me.has_account || !!me.tablet;
export const hidesNames = (me: Me | null) => !!deviceOf(me)?.hides_names;

/** The credential that the server last named the current person for. */
let verifiedCredential: string | null = null;
let checking: Promise<void> | null = null;
let timer = 0;

function applyWelcome(answer: Welcome): void {
  if (currentPerson() && currentPerson()?.username !== answer.me?.username) leave();
  else if (currentPerson() && hidesNames(currentPerson()) !== hidesNames(answer.me)) forget();
  setDeclarations(answer.actions);
  if (answer.me) {
    openStorage(answer.me.username);
    signInLapsed.set(false);
  }
  // In the demo, the other people are signed in, in other tabs.
  if (!answer.demo.length) clearOthersItems();
  welcome.set(answer);
}

function applyServerWelcome(answer: Welcome): void {
  const was = currentPerson();
  if (was && !answer.me) signInLapsed.set(true);
  if (was && answer.deactivated) noteDeactivated(was.username);
  if (answer.me) forgetDeactivated(answer.me.username);
  applyWelcome(answer);
  setServerTime(answer.now);
  verifiedCredential = token.fingerprint();
  storeWelcome(answer);
}

/** Follows the riding list, which changes a person's own unit while they are signed in. */
export function rideWith(today: string | undefined): void {
  const me = currentPerson();
  const unit = today ?? me?.usual_unit;
  if (!me || unit === undefined || unit === me.unit) return;
  welcome.set({ ...signedIn(), me: { ...me, unit } });
  storeWelcome(signedIn());
}

function storeWelcome(answer: Welcome): void {
  if (!answer.me) return token.place().removeItem(WELCOME);
  try {
    token.place().setItem(WELCOME, JSON.stringify(answer));
  } catch {
    token.place().removeItem(WELCOME); // With storage full, the app still opens over a connection.
  }
}

function leave(): void {
  if (currentPerson()?.role === "guest" || deviceOf(currentPerson())) {
    saveGuestsEntries(); // Neither a guest nor a revoked device can sign in again.
    eraseOwnItems();
  }
  forget();
}

/** Clears the screen and memory. Unsent entries stay in storage, for when their author signs in again. */
function forget(): void {
  forgetPerson();
  clearOthersItems();
  [verifiedCredential, checking] = [null, null];
  document.title = "Muster";
  welcome.set({ ...signedIn(), me: null });
}

function eraseOwnItems(): void {
  for (const name of itemNames()) removeItem(name);
}

async function askServer(): Promise<void> {
  // If the answer is that a guest's pass has ended, their entries must be at hand to show them.
  await whenStorageReady();
  await endCookieSession();
  const asked = token.fingerprint();
  const answer = await get<Welcome>("session/").catch((error) => {
    if (error instanceof Refusal && error.status === 401 && token.get()) return null;
    throw error;
  });

  if (asked !== token.fingerprint()) return askServer();
  if (answer) return applyServerWelcome(answer);
  if (currentPerson()) {
    signInLapsed.set(true);
    leave();
  }
  token.place().removeItem(WELCOME);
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
export async function isStillSignedIn({ username }: Me): Promise<boolean> {
  if (verifiedCredential !== token.fingerprint()) await checkSession();
  return verifiedCredential === token.fingerprint() && currentPerson()?.username === username;
}

/** Another tab may have signed out or in, also while this page was put away for the Back button. */
function followOtherTabs(): void {
  if (storedWelcome()?.me?.username === currentPerson()?.username) return;
  if (currentPerson()) leave();
  checkSession();
}

export function startSession(): void {
  const last = storedWelcome();
  if (last?.me && (token.get() || !cookieMustEnd())) applyWelcome(last);
  checkSession();
  sessionEvents.addEventListener("lapsed", checkSession);
  addEventListener("online", checkSession);
  addEventListener("storage", ({ key }) => (key === WELCOME || key === null) && followOtherTabs());
  addEventListener("pageshow", ({ persisted }) => persisted && followOtherTabs());
}

/** For any request that signs this browser in with a cookie. */
export async function signInBy(send: () => Promise<Welcome>): Promise<void> {
  await checking;
  await endCookieSession();
  const answer = await send();
  if (token.get()) {
    token.place().removeItem(WELCOME);
    token.clear(); // It would be sent in place of the cookie.
  }
  applyServerWelcome(answer);
}

export const signIn = (credentials: PostBody<"session/">) => signInBy(() => post("session/", credentials));

export async function signInByToken(issued: Schemas["NewToken"], where: Storage): Promise<void> {
  // The last person's cookie would come back into use when this token ends.
  if (currentPerson() && !token.get()) markCookieToEnd();
  if (currentPerson()) leave();
  sessionStorage.clear();
  token.set(issued.token, where);
  await checkSession();
}

/** The service worker gives up this browser's push subscription, and clears the pages that it is showing. */
export const endPages = () =>
  navigator.serviceWorker?.getRegistration().then((worker) => worker?.active?.postMessage("end pages"));

/** Needs no connection. The server hears as soon as it can. */
export function signOut(next = "/"): void {
  const bearer = token.get();
  if (bearer) revoke(bearer);
  else markCookieToEnd();
  eraseOwnItems();
  endPages();
  leave();
  token.place().removeItem(WELCOME);
  token.clear();
  go(next, true);
  checkSession();
}
