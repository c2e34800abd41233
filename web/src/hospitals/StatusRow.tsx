import type { ComponentChildren } from "preact";
import { timeAgo } from "../ui/format";
import { Button, type ClickHandler, Empty } from "../ui/parts";
import type { Hospitals } from "./feed";
import "../styles/hospitals.css";

interface Props {
  name: string;
  /** A second line. */
  detail?: ComponentChildren;
  onClick: ClickHandler;
  /** Its state, opposite the name. */
  children?: ComponentChildren;
}

/** One line of a status panel. All of it can be tapped, by someone who may do something with it. */
export function StatusRow({ name, detail, onClick, children }: Props) {
  const content = (
    <>
      <span class="status-name">
        <strong>{name}</strong> {detail && <small>{detail}</small>}
      </span>{" "}
      <span class="status-state">{children}</span>
    </>
  );
  return onClick ? (
    <Button class="status-row" data-meaning={name} onClick={onClick}>
      {content}
    </Button>
  ) : (
    <div class="status-row">{content}</div>
  );
}

/** Says that a list is missing or old. It draws nothing while the list is live. */
export function NotLive({ feed: { hospitals, live, heard }, now }: { feed: Hospitals; now: number }) {
  if (!hospitals) return <Empty icon="offline">Waiting for the server.</Empty>;
  if (live) return null;
  return (
    <p class="status-old" role="status">
      Not live{heard ? `. Last updated ${timeAgo(now - heard)}` : ""}. Call to confirm.
    </p>
  );
}
