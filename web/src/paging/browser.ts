// What this browser can do about push, and its subscription.

const WORKER_TIMEOUT_MS = 20_000;

/** An iPad says that it is a Mac, but no Mac has a touch screen. */
export function kindOfDevice(): string {
  const agent = navigator.userAgent;
  if (/iPhone/.test(agent)) return "iPhone";
  if (/iPad/.test(agent) || (/Macintosh/.test(agent) && navigator.maxTouchPoints > 1)) return "iPad";
  if (/Android/.test(agent)) return /Mobile/.test(agent) ? "Android phone" : "Android tablet";
  return /Macintosh/.test(agent) ? "Mac" : /Windows/.test(agent) ? "Windows computer" : "Computer";
}

/** Why this device cannot get push, and what to do about it. Null if it can. */
export function obstacle(): string | null {
  const kind = kindOfDevice();
  const isApple = kind === "iPhone" || kind === "iPad";
  if (!isSecureContext)
    return "Push needs HTTPS, and this address is plain HTTP. Ask your administrator for the HTTPS address.";
  if (!(navigator.serviceWorker && window.PushManager && window.Notification)) {
    if (!isApple)
      return "This browser cannot get push. Use Chrome, Edge, Firefox or Safari, and not a private window.";
    return matchMedia("(display-mode: standalone)").matches
      ? `Push needs version 16.4 or later of this ${kind}'s software. Update it in Settings.`
      : `An ${kind} gets push only when Muster is on its Home Screen. In Safari, tap Share and then Add to Home Screen. Open Muster from there, sign in, and come back to My pages.`;
  }
  if (Notification.permission !== "denied") return null;
  return isApple
    ? "Notifications are blocked. Open Settings, Notifications and then Muster, and allow them."
    : "Notifications are blocked. Allow them for Muster in the browser's site settings, and in the device's own settings.";
}

export async function currentSubscription(): Promise<PushSubscription | null> {
  const worker = await navigator.serviceWorker?.getRegistration();
  return (await worker?.pushManager?.getSubscription()) ?? null;
}

/** Always a new one. An old one may be dead, or made with the key of another server's data. */
export async function subscribe(key: string): Promise<PushSubscription> {
  const tooLong = new Promise<never>((_, reject) => setTimeout(reject, WORKER_TIMEOUT_MS));
  async function made(): Promise<PushSubscription> {
    const { pushManager } = await navigator.serviceWorker.ready;
    await (await pushManager.getSubscription())?.unsubscribe();
    return pushManager.subscribe({ userVisibleOnly: true, applicationServerKey: key });
  }
  return Promise.race([made(), tooLong]).catch(() => {
    throw new Error(
      "This browser could not reach its push service. Check the signal, leave any private window, and try again.",
    );
  });
}
