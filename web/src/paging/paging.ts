// The signed-in person's pages as the server has them, kept in step with this browser's subscription.

import { useEffect } from "preact/hooks";
import { get, NoAnswer, post, request } from "../api/http";
import type { PostBody, Schemas } from "../api/types";
import { useNow } from "../live/clock";
import { personalStore, whenPersonLeaves } from "../live/leaving";
import { useStore } from "../live/store";
import { canBePaged, endPages, signedIn } from "../shell/session";
import { getItem, removeItem, setItem } from "../storage/items";
import { currentSubscription, kindOfDevice, obstacle, subscribe } from "./browser";

export type Paging = Schemas["OwnPaging"];

const KEPT = "paging";
// It is set while this person means this device to get their pages, so that they can be told if it stops.
const WANTED_HERE = "paging.wanted";

const latest = personalStore<Paging | null>(null);
/** Whether the last try to read it failed, so that what is on the screen may be out of date. */
export const isStale = personalStore(false);

let lastStep: Promise<unknown> = Promise.resolve();
whenPersonLeaves(() => {
  lastStep = Promise.resolve();
});

/** One step at a time, so that a check never ends a subscription that is being made, and no answer is late. */
function inTurn(step: () => Promise<Paging>): Promise<void> {
  const { me } = signedIn();
  const done = lastStep.then(async () => {
    const answer = await step().catch((error) => {
      if (!(error instanceof NoAnswer)) throw error;
      throw new NoAnswer(
        "No connection, so this may not have been saved. Try again when the signal is back.",
      );
    });
    if (signedIn().me?.username !== me.username) return;
    setItem(KEPT, answer);
    isStale.set(false);
    latest.set(answer);
  });
  lastStep = done.catch(() => {});
  return done;
}

export const thisDevice = (paging: Paging) => paging.devices.find((device) => device.is_this_one);

async function register(key: string): Promise<Paging> {
  const { username } = signedIn().me;
  const made = await subscribe(key);
  if (signedIn().me?.username !== username) throw new Error("You were signed out before push was turned on.");
  return save(made);
}

const save = (subscription: PushSubscription) =>
  post("paging/devices/", { ...(subscription.toJSON() as Schemas["Subscription"]), label: kindOfDevice() });

async function checked(): Promise<Paging> {
  const paging = await get<Paging>("paging/");
  const subscription = await currentSubscription().catch(() => null);
  // In the demo, the subscription may belong to the role in another tab.
  if (!thisDevice(paging) && (!subscription || signedIn().demo.length)) return paging;
  const working = obstacle() ? null : subscription;
  const { standing } = await post("paging/devices/check/", { endpoint: working?.endpoint ?? "" });
  if (standing === "on" && working) return thisDevice(paging) ? paging : save(working); // It lost its cookie.
  if (standing === "off") endPages();
  const mayRenew = standing === "lapsed" && !obstacle() && Notification.permission === "granted";
  return (mayRenew && (await register(paging.push_key).catch(() => null))) || get("paging/");
}

const read = (step: () => Promise<Paging>) => inTurn(step).catch(() => isStale.set(true));

/** Also mends this browser's subscription if it has lapsed, and ends it if it is someone else's. */
export const refresh = () => read(checked);
export const poll = () => read(() => get("paging/"));

/** A guest or a wall display gets no pages, and must not be shown those of whoever was here before (S9). */
export function checkThisBrowser(): void {
  const session = signedIn();
  if (!session?.me) return;
  if (canBePaged(session.me)) refresh();
  else if (!session.demo.length) post("paging/devices/check/", { endpoint: "" }).then(endPages, () => {});
}

// An installed app may stay open for weeks.
document.addEventListener("visibilitychange", () => document.hidden || checkThisBrowser());
addEventListener("online", checkThisBrowser);

export const change = (edit: PostBody<"paging/">) => inTurn(() => post("paging/", edit));
export const sendTest = () => inTurn(() => post("paging/tests/", undefined as never));

export async function turnOnHere(paging: Paging): Promise<void> {
  // Safari asks only as the direct result of a tap, so nothing may be awaited before this.
  if ((await Notification.requestPermission()) !== "granted") {
    latest.set({ ...paging });
    throw new Error("Push is still off, because notifications were not allowed.");
  }
  await inTurn(async () => {
    await register(paging.push_key);
    setItem(WANTED_HERE, true);
    return post("paging/", { push: true });
  });
}

export function removeDevice({ id, is_this_one }: Schemas["OwnDevice"]): Promise<void> {
  return inTurn(async () => {
    const answer = await request<Paging>("DELETE", `paging/devices/${id}/`);
    if (is_this_one) {
      removeItem(WANTED_HERE);
      endPages();
    }
    return answer;
  });
}

/** Whether this device used to get pages, and no longer does although nobody turned it off here. */
export function hasStoppedHere(paging: Paging): boolean {
  const device = thisDevice(paging);
  return device ? device.gone : !!getItem(WANTED_HERE);
}

export function acceptStop(paging: Paging): Promise<void> {
  const device = thisDevice(paging);
  removeItem(WANTED_HERE);
  return device ? removeDevice(device) : poll();
}

/** The device's copy serves until the server answers. */
export function usePaging({ refreshes = true } = {}): Paging | null {
  useEffect(() => void (refreshes && refresh()), []);
  return useStore(latest) ?? getItem<Paging>(KEPT);
}

export function useOffDuty(paging: Paging | null): boolean {
  const now = useNow();
  return !!paging?.off_duty && (!paging.off_until || Date.parse(paging.off_until) > now);
}
