import { Tiles } from "./Tiles";
import "../styles/design.css";
import { LinkButton } from "../ui/parts";
import { Containers } from "./Containers";
import { Controls } from "./Controls";
import { Foundations } from "./Foundations";
import { Messages } from "./Messages";

export function DesignPage() {
  return (
    <main class="design">
      <header>
        <h1>Muster's design system</h1>
        <LinkButton to="/" icon="back">
          Back to Muster
        </LinkButton>
        <a class="button quiet" href="/static/web/licenses.txt">
          Licenses
        </a>
      </header>
      <Foundations />
      <Controls />
      <Containers />
      <Tiles />
      <Messages />
    </main>
  );
}
