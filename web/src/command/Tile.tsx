import type { ButtonHTMLAttributes } from "preact";
import { classes } from "../ui/format";
import { Icon, type IconName } from "../ui/Icon";
import "../styles/board-tiles.css";

export interface TileFacts {
  label: string;
  /** What the tile calls the unit, if not its label, and its call sign for when the tile is narrow. */
  name?: string;
  short: string;
  icon: IconName;
  /** Its task, its role or its status. */
  doing: string;
  tone: "plain" | "en-route" | "order" | "needs-you" | "alarm" | "mayday";
  /** The crew's size, or where it stands in a PAR. */
  count: { text: string; kind: "size" | "owed" | "answered" | "wrong" };
  time: string;
  /** The share of its time on air that is left, from 0 to 1. */
  air?: { left: number; text: string; level: "full" | "low" | "out" };
  notSent?: boolean;
}

interface Props extends Pick<ButtonHTMLAttributes, "onPointerDown"> {
  /** What a tap does, where that is more than selecting the unit. */
  meaning?: string;
  facts: TileFacts;
  selected?: boolean;
  onClick?(): void;
}

/** A name that is too long loses its middle, because its number is what tells two crews apart. */
function KeepingTheEnd({ text }: { text: string }) {
  const cut = text.includes(" ") ? text.lastIndexOf(" ") : text.length;
  return (
    <>
      <span>{text.slice(0, cut)}</span>
      {text.slice(cut)}
    </>
  );
}

/** One crew. It shows as much as its size allows, and always its call sign, its count and its air. */
export function Tile({ facts, meaning = facts.label, selected = false, ...rest }: Props) {
  const { label, name = label, short, icon, doing, tone, count, time, air, notSent } = facts;
  return (
    <button
      type="button"
      class={classes("tile", `tile-${tone}`, notSent && "tile-unsent")}
      data-name={label}
      data-meaning={meaning}
      aria-pressed={selected}
      {...rest}
    >
      <span class="tile-face">
        <Icon name={notSent ? "offline" : icon} />
        <strong class="tile-label">
          <KeepingTheEnd text={name} />
        </strong>
        <b class="tile-short">{short}</b>
        <span class={`tile-count tile-${count.kind}`}>
          {count.kind === "size" && <Icon name="crew" />}
          {count.kind === "answered" && <Icon name="check" />}
          {count.kind === "owed" && <span class="tile-par">PAR </span>}
          {count.text}
        </span>
        <span class="tile-doing">{doing}</span>
        <span class="tile-time timer">{time}</span>
        {air && (
          <span class={`tile-air tile-air-${air.level}`}>
            <span class="tile-gauge">
              <span style={{ width: `${Math.round(air.left * 100)}%` }} />
            </span>
            <span class="timer">air {air.text}</span>
          </span>
        )}
      </span>
      {notSent && <span class="tile-unseen">Not sent</span>}
      {meaning !== label && <span class="tile-unseen">Press for: {meaning}</span>}
    </button>
  );
}
