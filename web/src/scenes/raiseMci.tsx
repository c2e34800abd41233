// A hospital raises the MCI alert itself, updates its count, or calls it off.

import { NoAnswer, newKey, post, Refusal } from "../api/http";
import type { PostBody } from "../api/types";
import type { Board } from "../incident/board";
import { showMenu } from "../ui/dialog";
import { checkbox, choice, type Option, text } from "../ui/fields";
import { showForm } from "../ui/form";
import { humanize } from "../ui/format";
import { ask } from "../ui/question";
import { showError, toast } from "../ui/toasts";
import { standingAlerts, type Tally } from "./totals";

type NewAlert = PostBody<"mci-alerts/">;
type Chosen = { red?: string; yellow?: string; green?: string; origin?: string };

const COLORS = ["red", "yellow", "green"] as const;
const ROUGHLY = [0, 1, 2, 3, 5, 10, 20, 40];

const countFields = (now?: Tally | null) =>
  COLORS.map((color) => {
    const numbers = [...new Set([...ROUGHLY, now?.[color] ?? 0])].sort((a, b) => a - b);
    const chips = numbers.map((number): Option => [`${number}`, `${number}`]);
    return choice(color, `${humanize(color)}, roughly`, chips, { required: false });
  });

const ORIGIN = text("origin", "Where they say they came from (optional)");

/** With no color chosen, there is no count. That is not zero (P4). */
function arrivals({ red, yellow, green, origin }: Chosen) {
  const counted = red ?? yellow ?? green;
  return {
    origin,
    ...(counted && { red: Number(red ?? 0), yellow: Number(yellow ?? 0), green: Number(green ?? 0) }),
  };
}

export function raiseMci(): void {
  // One key for each request, so that sending again after a lost reply raises no second alert.
  const keys = new Map<string, string>();

  async function send(alert: NewAlert): Promise<void> {
    const what = JSON.stringify(alert);
    keys.set(what, keys.get(what) ?? newKey());
    try {
      await post("mci-alerts/", alert, keys.get(what));
      toast({ text: "The MCI alert is raised. Record each arrival with Walk-in.", tone: "done" });
    } catch (error) {
      if (error instanceof NoAnswer) throw new Error("NOT SENT: CALL dispatch. Muster did not answer.");
      keys.delete(what); // The server remembers a refusal by its key.
      if (!(error instanceof Refusal && error.question)) throw error;
      const incident = Number(error.body.incident);
      showMenu(
        "Not sent yet: is it the same event?",
        [
          ["It is the same event", () => send({ ...alert, incident }).catch(showError)],
          [error.question.confirm, () => send({ ...alert, confirmed: [error.code] }).catch(showError)],
        ],
        <p class="intro">{error.message}</p>,
      );
    }
  }

  showForm<Chosen & Pick<NewAlert, "type" | "drill">>({
    title: "Raise an MCI alert",
    intro: "For patients who arrive before any call. It alerts dispatch, EMS and the nearby hospitals.",
    fields: [
      choice("type", "What happened", [
        ["mass_casualty", "Many patients"],
        ["shooting", "Shooting"],
      ]),
      ...countFields(),
      ORIGIN,
      checkbox("drill", "This is a drill"),
    ],
    values: { type: "mass_casualty" },
    submit: "Raise the MCI alert",
    danger: true,
    send: ({ type, drill, ...chosen }) => send({ type, drill, ...arrivals(chosen), confirmed: [] }),
  });
}

export const ownAlert = (board: Board) =>
  board.open ? standingAlerts(board).find(({ hospital }) => hospital === board.me.hospital) : undefined;

export function updateAlert(board: Board): void {
  const { count, origin } = ownAlert(board) ?? {};
  showForm<Chosen>({
    title: `${board.incident.drill ? "DRILL: " : ""}Update your count`,
    intro: "Count everyone who has come to you on their own so far.",
    fields: [...countFields(count), ORIGIN],
    values: { origin, ...(count && Object.fromEntries(COLORS.map((color) => [color, `${count[color]}`]))) },
    submit: "Send the update",
    send: (chosen) => board.act("mci.raise", arrivals(chosen)),
  });
}

export const callOff = (board: Board) =>
  ask("Dispatch, EMS and the other hospitals are told. Your walk-ins stay recorded.", "Call off the alert")
    .then(() => board.act("mci.call_off", {}))
    .catch(showError);
