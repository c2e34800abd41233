import type { Unit } from "../api/types";
import type { Board } from "../incident/board";
import { offeredHere, sameName } from "../incident/choices";
import { offerForm } from "../incident/forms";
import { type MenuItem, showMenu } from "../ui/dialog";
import { arriveFirst } from "./orders";

/** The profile's roles, and then any other position on the org chart. */
export function showRoles(board: Board, unit: Unit, orderAhead: boolean): void {
  const positions = Object.values(board.state.position);
  const listed = offeredHere(board, board.rules().roles).map(({ title }) => title);
  const others = positions
    .map(({ title }) => title)
    .filter((title) => !listed.some((one) => sameName(one, title)));
  const held = positions.find((position) => position.unit === unit.id);
  function choice(title: string): MenuItem {
    const holder = positions.find((position) => sameName(position.title, title))?.holder_name;
    function give(): void {
      arriveFirst(board, unit, orderAhead);
      board.tap("unit.role", { unit: unit.id, title });
    }
    return !sameName(title, held?.title) && [holder ? `${title}, in place of ${holder}` : title, give];
  }
  showMenu(`Give ${unit.label} a role`, [
    ...[...listed, ...others].map(choice),
    ["Another role", offerForm(board, "unit.role", { unit: unit.id })],
    held &&
      !board.isNotSent(held) && [
        `Relieve it of ${held.title}`,
        board.offer("position.relieve", { id: held.id }),
      ],
  ]);
}
