import type { Action } from "../api/types";
import { NotSent } from "../ui/parts";
import type { Run } from "./run";

/** Marks the part of the screen that shows something which the hospital does not have. */
export const UnsentTag = ({ run, of }: { run: Run; of: Action[] }) => (
  <NotSent on={run.unsent.some(({ action }) => of.includes(action))} />
);
