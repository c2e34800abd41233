// Unsent benchmarks, places, roles and strategy.

import type { Entry } from "../../live/queue";
import { sameName } from "../choices";
import type { Draft } from "./draft";
import { callPar } from "./pars";

export function applyToCommand(draft: Draft, entry: Entry): void {
  const { action, fields, name } = entry;
  const { state } = draft;
  switch (action) {
    case "benchmark.mark":
      if (fields.done === false) draft.remove("benchmark", fields.key);
      else if (!state.benchmark[fields.key]) {
        draft.put("benchmark", { id: fields.key, at: fields.at, by: draft.me.name });
        if (fields.key === "under_control") callPar(draft, fields, "under control");
      }
      return;
    case "place.add":
      if (!Object.values(state.place).some((place) => sameName(place.name, fields.name)))
        draft.put("place", {
          id: name,
          name: fields.name,
          area: fields.area,
          side: fields.side,
          kind: fields.kind ?? null,
        });
      return;
    case "strategy.declare": {
      const { clocks } = state.clocks;
      if (!clocks || clocks.strategy === fields.strategy) return;
      draft.put("clocks", clocks, { strategy: fields.strategy });
      if (clocks.strategy) callPar(draft, fields, "change of strategy");
      return;
    }
    case "unit.role":
      giveRole(draft, entry);
  }
}

function giveRole(draft: Draft, { name, fields }: Entry<"unit.role">): void {
  const positions = Object.values(draft.state.position);
  const listed = draft.rules.roles.find(({ title }) => sameName(title, fields.title));
  const position = positions.find(({ title }) => sameName(title, fields.title)) ?? {
    id: name,
    title: fields.title,
    kind: fields.kind ?? listed?.kind ?? "group",
    duty: listed?.duty ?? null,
    place: fields.place ?? listed?.place ?? "",
    function: "incident",
    parent: null,
    holder: null,
    holder_name: null,
    unit: null,
    pending: false,
    speaks: false,
  };
  for (const former of positions.filter(({ unit }) => unit === fields.unit))
    draft.put("position", former, { unit: null, holder_name: null });
  const holder_name = draft.state.unit[fields.unit]?.label ?? null;
  draft.put("position", position, { unit: fields.unit, holder: null, holder_name });
}
