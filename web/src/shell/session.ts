import { get, lapsed, NoAnswer, post, Refusal, request, token } from "../api/http";
import type { Fields, Me, Schemas } from "../api/types";
import { setServerTime } from "../live/clock";
import { forget, namesFrom, openShelf } from "../live/device";
import { Store } from "../live/store";

type Welcome = Schemas["Welcome"];

const KEPT = "muster.welcome";
const RETRY_MS = 3000;

export const welcome = new Store<Welcome | "unreachable" | null>(null);

/** For screens that are shown only to someone who is signed in. */
export const signedIn = () => welcome.value as Welcome & { me: Me };

// A demo role belongs to its tab, like its token.

function greet(answer: Welcome): void {
  if (answer.me) openShelf(answer.me.username);
  token.place().setItem(KEPT, JSON.stringify(answer));
  welcome.set(answer);
}

export async function checkSession(): Promise<void> {
  const kept = token.place().getItem(KEPT);
  if (!welcome.value && kept && JSON.parse(kept).me) greet(JSON.parse(kept));
  try {
    const answer = await get<Welcome>("session/");
    setServerTime(answer.now);
    greet(answer);
  } catch (error) {
    if (error instanceof Refusal && token.get()) {
      // A guest who is shut out has no way back to what is on the device.
      if (signedIn()?.me?.role === "guest") wipe();
      token.place().removeItem(KEPT);
      token.clear();
      return checkSession();
    }
    if (!welcome.value) welcome.set("unreachable");
    setTimeout(checkSession, RETRY_MS);
  }
}

lapsed.addEventListener("lapsed", checkSession);

export async function signIn(credentials: Fields): Promise<void> {
  greet(await post<Welcome>("session/", credentials));
}

export async function signInByToken(path: string, body: Fields, where: Storage, key?: string): Promise<void> {
  token.set((await post<Schemas["NewToken"]>(path, body, key)).token, where);
  await checkSession();
}

function wipe(): void {
  for (const name of namesFrom("")) forget(name);
}

export async function signOut(): Promise<void> {
  const failure = await request("DELETE", "session/").then(
    () => null,
    (error) => error,
  );
  // Only the server can end a cookie's session, and until it does the next person would be signed in.
  if (failure instanceof NoAnswer && !token.get())
    throw new NoAnswer("Signing out needs a connection. Nothing was wiped.");
  welcome.set(null);
  await new Promise((drawn) => setTimeout(drawn)); // The screens stop saving once they are gone.
  wipe();
  token.place().removeItem(KEPT);
  token.clear();
  location.assign("/");
}
