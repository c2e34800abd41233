// The forms behind the command board's menus and prompts.

import type { FieldsOf } from "../../api/types";
import { showHeldEntries } from "../../command/HeldEntries";
import { layoutOf, SUPPORT } from "../../command/places";
import { showMenu } from "../../ui/dialog";
import { choice, type Option, optionsOf, text } from "../../ui/fields";
import type { Board } from "../board";
import { patientPlaces, sameName } from "../choices";
import { customForm, type Forms, form, unitOptions } from "./shared";

const SIDES = optionsOf({
  inside: "Inside: starts the air clock",
  outside: "Outside: stops it",
  either: "Either: leaves it as it is",
});
const KINDS = {
  collection_point: "Collection point",
  warm_zone: "Warm zone",
  hot_zone: "Hot zone",
  other: "Other place",
};
const PAR_MINUTES = [5, 10, 15, 20, 30];

function nextFloor(board: Board): string | undefined {
  const names = layoutOf(board).areas.flatMap(({ boxes }) => boxes.map(({ name }) => name));
  const floors = names.flatMap((name) => /^Floor (\d+)$/.exec(name)?.[1] ?? []).map(Number);
  return floors.length ? `Floor ${Math.max(...floors) + 1}` : undefined;
}

/** The next collection point, ready to add, on a board that has them. */
function nextCollectionPoint(board: Board) {
  const points = patientPlaces(board).filter(({ kind }) => kind === "collection_point");
  const numbers = points.flatMap(({ name }) => /^CCP (\d+)$/.exec(name)?.[1] ?? []).map(Number);
  const name = `CCP ${Math.max(0, ...numbers) + 1}`;
  return points[0] && ({ name, area: points[0].area, side: "outside", kind: "collection_point" } as const);
}

export const boardForms: Forms = {
  "place.add"(board) {
    const areas = [...new Set([...layoutOf(board).areas.map(({ name }) => name), SUPPORT])];
    const [floor, point] = [nextFloor(board), nextCollectionPoint(board)];
    return customForm<Omit<FieldsOf<"place.add">, "kind"> & { kind?: keyof typeof KINDS }>({
      title: "Add a place",
      fields: [
        text("name", "Name", { required: true }),
        choice(
          "area",
          "Part of the board",
          areas.map((area): Option => [area, area]),
        ),
        choice("side", "A crew there is", SIDES),
        !!point && choice("kind", "It is a", optionsOf(KINDS)),
      ],
      values: point ?? { name: floor, area: areas[0], side: floor ? "inside" : undefined },
      submit: "Add the place",
      send: ({ kind, ...place }) =>
        board.act("place.add", { ...place, kind: kind === "other" ? undefined : kind }),
    });
  },

  "place.remove"(board) {
    const added = Object.values(board.state.place).filter((place) => !board.isNotSent(place));
    const empty = added.filter(({ name }) => !board.working.some(({ place }) => sameName(place, name)));
    return form({
      title: "Remove a place",
      intro: "Only a place that was added, and that has no crew in it, can be removed.",
      fields: [
        choice(
          "id",
          "Place",
          empty.map(({ id, name }): Option => [id, name]),
        ),
      ],
      submit: "Remove",
    });
  },

  "par.clock": () => ({
    show(board) {
      const { par_interval_s, par_paused } = board.state.clocks.clocks ?? {};
      const every = `A PAR is called every ${Math.round((par_interval_s ?? 0) / 6) / 10} min.`;
      showMenu(
        "PAR clock",
        [
          ...PAR_MINUTES.map((minutes): [string, () => unknown] => [
            `Every ${minutes} min`,
            () => board.tap("par.clock", { interval_s: minutes * 60, paused: false }),
          ]),
          [
            par_paused ? "Resume the clock" : "Pause the clock",
            board.offer("par.clock", { paused: !par_paused }),
          ],
        ],
        <p class="intro">{par_paused ? "The clock is paused." : every} Each change is logged.</p>,
      );
    },
  }),

  "unit.role": (board, { unit, title }) =>
    form({
      title: unit ? `Give ${board.label(unit)} a role` : `Who has ${title}?`,
      fields: [
        !unit &&
          choice("unit", "Unit", unitOptions(board.units.filter(({ status }) => status === "on_scene"))),
        !title && text("title", "Role", { required: true }),
      ],
      submit: "Give the role",
    }),

  "held.apply": () => ({ show: showHeldEntries }),
};
