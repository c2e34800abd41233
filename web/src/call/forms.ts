import type { FieldsOf } from "../api/types";
import type { Board } from "../incident/board";
import { customForm } from "../incident/forms/shared";
import { text, textArea } from "../ui/fields";

type Details = Pick<FieldsOf<"incident.describe">, "address" | "nature" | "place_name" | "cross_streets"> &
  Pick<FieldsOf<"call.caller">, "name" | "phone">;

export const addNote = (board: Board) =>
  customForm<FieldsOf<"call.note">>({
    title: "Add a call note",
    fields: [
      textArea("text", "Call note", {
        required: true,
        max: 20_000,
        hint: "Crews and command read it at once. Guests and hospitals cannot.",
      }),
    ],
    submit: "Add",
    send: (fields) => board.act("call.note", fields),
  }).show(board);

export function editCall(board: Board): void {
  const { address, nature, place_name, cross_streets } = board.incident;
  const [caller] = Object.values(board.state.caller);
  const mayDescribe = board.may("incident.describe");
  customForm<Details>({
    title: "Edit the call",
    fields: [
      mayDescribe && text("address", "Address", { required: true }),
      mayDescribe && text("nature", "Dispatched as"),
      mayDescribe && text("place_name", "Place name"),
      mayDescribe && text("cross_streets", "Cross streets"),
      text("name", "Caller's name"),
      text("phone", "Callback number"),
    ],
    edits: { address, nature, place_name, cross_streets, name: caller?.name, phone: caller?.phone },
    submit: "Save",
    async send({ name, phone, ...described }) {
      if (Object.keys(described).length) await board.act("incident.describe", described);
      if ((name ?? phone) !== undefined) await board.act("call.caller", { name, phone });
    },
  }).show(board);
}
