import type { Option } from "../../ui/form";
import { count, type Forms, flag, one, terms, text, unitOptions } from "./shared";

const MAYDAY_DETAILS = [
  text("location", "Location"),
  text("name", "Name"),
  text("air", "Air"),
  text("needs", "Needs"),
];

export const safetyForms: Forms = {
  "par.start": (board) => ({
    title: "Call a PAR",
    fields: [
      one("position", "Of", [
        ["", "Everyone"],
        ...Object.values(board.state.position).map(({ id, title }): Option => [id, title]),
      ]),
    ],
    values: { position: "" },
    submit: "Call it",
  }),

  "par.answer": (board, given) => ({
    title: `PAR: ${board.label(String(given.unit))}`,
    intro: `Its roster is ${board.state.unit[String(given.unit)]?.headcount ?? "not known"}.`,
    fields: [count("count", "People counted", true)],
    submit: "Record the count",
  }),

  "par.close": () => ({
    title: "Close the PAR incomplete",
    intro: "It will be logged as incomplete, with your reason.",
    fields: [text("override_reason", "Reason", true)],
    submit: "Close it",
    danger: true,
  }),

  "mayday.declare": (board, given) => ({
    title: `Mayday for ${board.label(String(given.unit))}`,
    fields: MAYDAY_DETAILS,
    submit: "Declare MAYDAY",
    danger: true,
  }),

  "mayday.update": (board, given) => ({
    title: "Mayday details",
    fields: [...MAYDAY_DETAILS, { ...one("unit", "Unit", unitOptions(board.working)), required: false }],
    values: board.state.mayday[String(given.id)],
    submit: "Send",
  }),

  "mayday.resolve": () => ({
    title: "Resolve the mayday",
    fields: [text("outcome", "Outcome")],
    submit: "The crew is safe",
  }),

  "evacuation.order": () => ({
    title: "Order an evacuation",
    intro: "It sounds on every crew's screen, and calls a PAR.",
    fields: [text("reason", "Reason")],
    submit: "EVACUATE",
    danger: true,
  }),

  "evacuation.end"(board) {
    const unheard = Object.values(board.state.evacuation).flatMap(({ ended_at, outstanding }) =>
      ended_at ? [] : outstanding,
    );
    return {
      title: "Lift the evacuation?",
      intro: unheard.length
        ? `Not acknowledged by ${unheard.map((unit) => board.label(unit)).join(", ")}.`
        : "Every crew acknowledged it.",
      fields: [],
      submit: "Lift it",
      danger: unheard.length > 0,
    };
  },

  "strategy.declare": (board) => ({
    title: "Strategy",
    intro: "A change of strategy calls a PAR.",
    fields: [one("strategy", "Strategy", terms(["offensive", "defensive"]))],
    values: board.state.clocks.clocks,
    submit: "Announce",
  }),

  "hazard.report": () => ({
    title: "Report a hazard",
    fields: [text("text", "Hazard", true), flag("sudden", "Sudden, such as a collapse: call a PAR")],
    submit: "Report",
  }),
};
