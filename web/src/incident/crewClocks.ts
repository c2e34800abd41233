// Each crew's clocks, read on the device, so that they run with no signal.

import type { Unit } from "../api/types";
import type { Board } from "./board";

/** The share of a crew's time on air at which command should be lining up its relief. */
export const LOW_AIR = 0.6;

export const airUsed = (board: Board, { air_since }: Unit) =>
  air_since ? board.elapsed(air_since) / (board.rules().air_s * 1000) : 0;

export function needsRehab(board: Board, { status, duty, work_since, clock_alert }: Unit): boolean {
  if (status !== "on_scene" || duty === "rehab") return false;
  const overworked = !!work_since && board.elapsed(work_since) >= board.rules().work_s * 1000;
  return overworked || clock_alert === "work" || clock_alert === "air";
}
