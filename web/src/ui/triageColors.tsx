// A triage color always comes with its word: color is never the only cue.

import type { Color } from "../api/types";
import { Button, type ClickHandler } from "./Button";
import { classes, humanize } from "./format";
import { TRIAGE_CATEGORIES } from "./labels";

/** Such as "Red: Immediate". */
export const colorMeaning = (color: Color) => `${humanize(color)}: ${TRIAGE_CATEGORIES[color]}`;

export const ColorTag = ({ color }: { color: Color | null }) => (
  <span class={`color ${color ?? "none"}`}>{color ? humanize(color) : "Not triaged"}</span>
);

export const ColorButton = ({ color, onClick }: { color: Color; onClick: ClickHandler }) => (
  <Button size="big" class={`color ${color}`} onClick={onClick}>
    {colorMeaning(color)}
  </Button>
);

/** A number of patients or beds. A zero has no color. */
export const ColorCount = ({ color, count, detail }: { color: Color; count: number; detail?: string }) => (
  <span class={classes("color-count", color, !count && "zero")}>
    <strong>{count}</strong> {humanize(color)}
    {detail && <small>{detail}</small>}
  </span>
);
