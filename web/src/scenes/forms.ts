import { get } from "../api/http";
import type { FieldsOf, State } from "../api/types";
import type { Board } from "../incident/board";
import { otherIncidents } from "../incident/forms/corrections";
import { customForm, type Forms, form, inMoreMenu } from "../incident/forms/shared";
import { choice, optionsOf, text } from "../ui/fields";
import { numberOf } from "../ui/format";
import { INCIDENT_TYPES } from "../ui/labels";
import { showEvent } from ".";
import { justOpened } from "./justOpened";
import { eventOf } from "./totals";

const EVENT_NAME = text("name", "Name of the whole event", {
  hint: "Hospitals see this. Left blank, the event is named for its first scene.",
});

export function linkForm(board: Board) {
  const linked = eventOf(board)?.scenes.map(({ incident }) => `${incident}`) ?? [];
  const others = otherIncidents(board).filter(([id]) => !linked.includes(id));
  return customForm<{ other: string; name?: string }>({
    title: `Link ${numberOf(board.incident)} to another scene`,
    intro: "Each scene keeps its own command, units and log. Hospitals and EMS supervisors get one total.",
    fields: [
      choice("other", "It is one event with", others, {
        hint: others.length ? undefined : "No other incident is open. Ask dispatch to open the scene.",
      }),
      !linked.length && EVENT_NAME,
    ],
    submit: "Link the scenes",
    async send({ other, name }) {
      if (!other) throw new Error("Choose the incident to link it to.");
      await board.act("scene.link", { other: Number(other), name });
    },
  });
}

async function turnToNewest(board: Board): Promise<void> {
  const { state } = await get<{ state: State }>(`incidents/${board.id}/`);
  const scenes = state.event.event?.scenes.map(({ incident }) => incident) ?? [];
  if (scenes.length) justOpened.set(Math.max(...scenes));
}

export const sceneForms: Forms = {
  "scene.link": inMoreMenu("incident", "Other scenes", (board) =>
    eventOf(board) ? { show: showEvent } : linkForm(board),
  ),

  "scene.open": (board) =>
    customForm<FieldsOf<"scene.open">>({
      title: "Open another scene",
      intro: "It is a new incident, with its own command and units. Hospitals get one total for all scenes.",
      fields: [
        text("address", "Address", { required: true }),
        choice("type", "Type", optionsOf(INCIDENT_TYPES)),
        !eventOf(board) && EVENT_NAME,
      ],
      values: { type: board.incident.type },
      submit: "Open the scene",
      async send(values) {
        await board.act("scene.open", values);
        // The scene is open by now, so failing to turn to it must not invite a second try.
        turnToNewest(board).catch(() => {});
      },
    }),

  "scene.rename_event": (board) =>
    form({
      title: "Rename the event",
      fields: [text("name", "Name", { required: true })],
      values: { name: eventOf(board)?.name },
      submit: "Rename",
    }),

  "scene.different_patients": () => ({ show: showEvent }),
};
