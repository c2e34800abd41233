import { render } from "preact";
import { App } from "./shell/App";
import { startSession } from "./shell/session";
import { guardTouchesAndKeys } from "./ui/guard";
import "./styles/tokens.css";
import "./styles/base.css";
import "./styles/controls.css";
import "./styles/shell.css";
import "./styles/command.css";
import "./styles/medical.css";
import "./styles/screens.css";
import "./styles/review.css";

guardTouchesAndKeys();
startSession();
render(<App />, document.getElementById("app") as HTMLElement);

// Browsers offer this only over HTTPS and on localhost.
addEventListener("load", () => navigator.serviceWorker?.register("/sw.js").catch(() => {}));
