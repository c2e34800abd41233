// First, so that a screen's own stylesheet comes after the shared ones.
import "./styles/index.css";
import { render } from "preact";
import { App } from "./shell/App";
import { startSession } from "./shell/session";
import { guardTouchesAndKeys } from "./ui/guard";

guardTouchesAndKeys();
startSession();
render(<App />, document.getElementById("app") as HTMLElement);

// Browsers offer this only over HTTPS and on localhost.
addEventListener("load", () => navigator.serviceWorker?.register("/sw.js").catch(() => {}));
