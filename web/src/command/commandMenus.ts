// What a command does now and then, and so keeps in a menu.

import type { CommandFunction } from "../api/types";
import { showCall } from "../call";
import type { Board } from "../incident/board";
import { moreMenuItems, offerForm } from "../incident/forms";
import { go } from "../shell/router";
import { type MenuItem, showMenu } from "../ui/dialog";

export function transferItems(board: Board, which: CommandFunction): MenuItem[] {
  const command = board.command(which);
  const own = { function: which };
  const overall = !!command && which === "incident";
  const holder = command?.holder;
  const { username } = board.me;
  return [
    ["Brief and offer command", offerForm(board, "command.offer", own)],
    command?.offer && [
      `Withdraw the offer to ${command.offer.to.name}`,
      offerForm(board, "command.withdraw", { ...own, by: holder }),
    ],
    command?.requested_by && [
      `Decline the request from ${command.requested_by.name}`,
      offerForm(board, "command.decline", { ...own, by: holder }),
    ],
    holder !== username && ["Request command", offerForm(board, "command.request", own)],
    command?.requested_by?.username === username && [
      "Withdraw my request",
      board.offer("command.withdraw", own),
    ],
    overall && ["Add an agency to unified command", offerForm(board, "unified.seat")],
    overall && ["Seat a police officer", offerForm(board, "unified.seat_police")],
    holder !== username && ["Emergency takeover", offerForm(board, "command.takeover", own)],
  ];
}

export function moreItems(board: Board, which: CommandFunction): (MenuItem | string)[] {
  const command = board.command(which);
  const own = { function: which };
  const overall = !!command && which === "incident";
  const { stabilized_at, under_control_at } = board.incident;
  return [
    "Dispatch and help",
    ["Request a helicopter", offerForm(board, "helicopter.request")],
    command && ["Update dispatch", offerForm(board, "dispatch.update", own)],
    command && ["Request resources", offerForm(board, "dispatch.request", own)],
    command && ["Need more units?", offerForm(board, "resources.declare", own)],
    ...moreMenuItems(board, "dispatch"),
    "Crews",
    ["Org chart", () => go(`/incidents/${board.id}/chart`)],
    ...moreMenuItems(board, "crews"),
    "The incident",
    ["Call details", () => showCall(board)],
    ...moreMenuItems(board, "incident"),
    overall && ["Strategy", offerForm(board, "strategy.declare")],
    command?.mode === "combative" && ["Go to formal command", offerForm(board, "command.mode", own)],
    overall && !stabilized_at && ["Mark stabilized", offerForm(board, "incident.stabilize")],
    overall && !under_control_at && ["Mark under control", offerForm(board, "incident.under_control")],
    overall && !!stabilized_at && ["Escalating again", offerForm(board, "incident.escalate")],
    [`Terminate ${which === "ems" ? "EMS Command" : "command"}`, offerForm(board, "command.terminate", own)],
    !command &&
      which === "incident" &&
      board.rules().may_pass_command && ["Report and pass command", offerForm(board, "command.pass")],
    ["Close the incident", offerForm(board, "incident.close")],
    board.state.drill.drill?.running && ["Stop the simulated crews", offerForm(board, "drill.stop")],
  ];
}

export function showBoardMenu(board: Board): void {
  const command = board.command("incident");
  const hasPositions = Object.keys(board.state.position).length > 0;
  showMenu("More", [
    "The board",
    command && ["Transfer", () => showMenu(command.name, transferItems(board, "incident"))],
    ["Add a place", offerForm(board, "place.add")],
    Object.keys(board.state.place).length > 0 && ["Remove a place", offerForm(board, "place.remove")],
    board.state.clocks.clocks && ["PAR clock", offerForm(board, "par.clock")],
    hasPositions && ["PAR of one division", offerForm(board, "par.start")],
    ["Add note", offerForm(board, "log.note")],
    ...moreItems(board, "incident"),
  ]);
}
