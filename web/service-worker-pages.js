// Shows pages, and opens the app when one is tapped. The build puts this after service-worker.js.
const MINUTE_MS = 60_000;
// A push service keeps a page for 15 minutes. Beyond this range, it is the phone's clock that is wrong.
const [LATE_FROM_MIN, LATE_TO_MIN] = [2, 20];
const REPLY_TIMEOUT_MS = 2000;
const SEND_TIMEOUT_MS = 10_000;
const VIBRATION = [600, 200, 600, 200, 600];
const MAYDAY_VIBRATION = [1500, 300, 1500, 300, 1500, 300, 1500];
// An iPhone ends the subscription of an app that gets a push and shows nothing.
const UNREADABLE = { title: "Muster", body: "A page could not be read. Open Muster.", topic: "unreadable" };

function pageIn(data) {
  try {
    const sent = data.json();
    return sent.title ? sent : UNREADABLE;
  } catch {
    return UNREADABLE;
  }
}

/** A page that waited for the phone to be switched on must not look new. */
function titleOf({ title, at }) {
  const minutes = Math.floor((Date.now() - at) / MINUTE_MS);
  const isLate = minutes >= LATE_FROM_MIN && minutes <= LATE_TO_MIN;
  return isLate ? title.replace(/^(DRILL: )?/, (drill) => `${drill}${minutes} min ago: `) : title;
}

function tellServer(route, body) {
  return fetch(`/api/v1/paging/${route}`, {
    method: "POST",
    headers: { "Content-Type": "application/json" },
    body: JSON.stringify(body),
    signal: AbortSignal.timeout(SEND_TIMEOUT_MS),
  });
}

async function showPage(sent) {
  await self.registration.showNotification(titleOf(sent), {
    body: sent.body,
    data: { path: sent.path },
    tag: sent.topic || sent.id,
    renotify: true,
    requireInteraction: true,
    vibrate: sent.reason === "mayday" ? MAYDAY_VIBRATION : VIBRATION,
    timestamp: sent.at,
    // Android draws no SVG here, and uses only the outline of the badge.
    icon: "/static/web/icon-192.png",
    badge: "/static/web/badge.png",
  });
  const confirm = () => tellServer("receipts/", { id: sent.id });
  if (sent.id) await confirm().catch(confirm);
}

/** Moves an open app to the screen without loading it again, which a weak signal may not allow. */
function askToOpen(app, path) {
  return new Promise((resolve) => {
    const { port1, port2 } = new MessageChannel();
    port1.onmessage = () => resolve(true);
    setTimeout(resolve, REPLY_TIMEOUT_MS, false);
    app.postMessage(path, [port2]);
  });
}

async function openScreen(wanted) {
  const url = new URL(wanted ?? "/", location.origin);
  const path = url.origin === location.origin ? url.pathname + url.search : "/";
  // The one that was used last comes first.
  const windows = await self.clients.matchAll({ type: "window", includeUncontrolled: true });
  const app = windows.find((one) => !SERVER_PAGES.test(new URL(one.url).pathname));
  if (!app) return self.clients.openWindow(path);
  await app.focus().catch(() => {});
  if (!(await askToOpen(app, path))) await app.navigate(path).catch(() => self.clients.openWindow(path));
}

/** The server knows this browser by a cookie that outlasts its person's session. */
async function renewSubscription(replacement) {
  const answer = await fetch("/api/v1/paging/devices/renewal/");
  if (!answer.ok) return;
  const options = { userVisibleOnly: true, applicationServerKey: (await answer.json()).push_key };
  await tellServer(
    "devices/renewal/",
    replacement ?? (await self.registration.pushManager.subscribe(options)),
  );
}

async function endPages() {
  for (const shown of await self.registration.getNotifications()) shown.close();
  await (await self.registration.pushManager.getSubscription())?.unsubscribe();
}

self.addEventListener("push", (event) => event.waitUntil(showPage(pageIn(event.data))));

self.addEventListener("notificationclick", (event) => {
  event.notification.close();
  event.waitUntil(openScreen(event.notification.data?.path));
});

self.addEventListener("pushsubscriptionchange", (event) => {
  event.waitUntil(renewSubscription(event.newSubscription));
});

self.addEventListener("message", (event) => {
  if (event.data === "end pages") event.waitUntil(endPages());
});
