import type { State, Unit } from "../api/types";
import { isPresent } from "./board";
import { sameName } from "./choices";

/** The police of the crew's own task force who are in the same place as it. */
export const coverWith = (state: State, crew: Unit): Unit[] =>
  Object.values(state.unit).filter(
    (unit) =>
      !!crew.task_force &&
      unit.task_force === crew.task_force &&
      unit.police &&
      isPresent(unit) &&
      unit.headcount !== 0 &&
      (sameName(unit.place, crew.place) || !(unit.place || crew.place)),
  );
