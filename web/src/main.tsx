// First, so that a screen's own stylesheet comes after the shared ones.
import "./styles/index.css";
import { render } from "preact";
import { App } from "./shell/App";
import { go } from "./shell/router";
import { startSession } from "./shell/session";
import { closeDialog } from "./ui/dialog";
import { guardTouchesAndKeys } from "./ui/guard";

guardTouchesAndKeys();
startSession();
render(<App />, document.getElementById("app") as HTMLElement);

// A page was tapped. Without the reply, the service worker would load the screen afresh.
navigator.serviceWorker?.addEventListener("message", ({ data, ports }) => {
  closeDialog();
  go(data, data === location.pathname);
  ports[0]?.postMessage(true);
});

// Browsers offer this only over HTTPS and on localhost.
addEventListener("load", () => navigator.serviceWorker?.register("/sw.js").catch(() => {}));
