import { showMenu } from "../../ui/dialog";
import { checkbox, choice, count, type Option, text } from "../../ui/fields";
import { ask } from "../../ui/question";
import { latestPar, pendingPar } from "../pars";
import { type Forms, form, inMoreMenu, positionOptions, unitOptions } from "./shared";

export const MAYDAY_DETAILS = [
  text("location", "Location"),
  text("name", "Name"),
  text("air", "Air"),
  text("needs", "Needs"),
];

export const safetyForms: Forms = {
  "par.start"(board) {
    const scopes: Option[] = [["", "Everyone"], ...positionOptions(board)];
    const allowed = scopes.filter(([id]) => board.may("par.start", { position: id || null }));
    return form({
      title: "Call a PAR",
      fields: [choice("position", "Who must answer", allowed)],
      values: { position: allowed[0]?.[0] },
      submit: "Call PAR",
    });
  },

  "par.answer"(board, { unit = "" }) {
    const pending = pendingPar(board, unit);
    const roster = pending ? pending.roster : board.state.unit[unit]?.headcount;
    const par = pending?.par ?? latestPar(board)?.id;
    return form({
      title: `PAR: ${board.label(unit)}`,
      intro: roster ? `Its roster has ${roster}.` : "It has no roster, so this count cannot be checked.",
      fields: [count("count", "People counted", { required: true })],
      submit: "Record the count",
      send: (fields) => board.act("par.answer", { ...fields, par }),
    });
  },

  "par.close"(board, { id = "" }) {
    const shown = board.state.par[id]?.outstanding ?? [];
    return form({
      title: "Close the PAR incomplete",
      intro: `Not accounted for: ${shown.map((unit) => board.label(unit)).join(", ")}. They stay marked until they answer another PAR.`,
      fields: [text("override_reason", "Reason", { required: true })],
      submit: "Close PAR",
      danger: true,
      send: (fields) => board.act("par.close", { ...fields, shown }),
    });
  },

  "discrepancy.check": (board, { id = "" }) =>
    form({
      title: "Two entries disagree",
      intro: `${board.state.discrepancy[id]?.text} If the board is wrong, close this and correct it.`,
      fields: [],
      submit: "I checked, and the board is right",
    }),

  "mayday.declare": (board, { unit }) =>
    form({
      title: `Mayday for ${board.label(unit ?? "")}`,
      fields: MAYDAY_DETAILS,
      submit: "Declare MAYDAY",
      danger: true,
    }),

  "mayday.update"(board, { id = "" }) {
    const mayday = board.state.mayday[id];
    const unit = choice("unit", "Unit", unitOptions(board.working), { required: false });
    return form({
      title: "Mayday details",
      fields: mayday?.unit ? [...MAYDAY_DETAILS, unit] : [unit, ...MAYDAY_DETAILS],
      edits: mayday,
      submit: "Send",
      // Asked here, because a question from the server would hold up the details that wait for signal.
      async send(fields) {
        if (mayday?.unit && fields.unit) {
          const other = board.label(fields.unit);
          await ask(
            `This takes the mayday off ${mayday.who}. If both crews are in trouble, go back and declare one for ${other}.`,
            `It is ${other}, not ${mayday.who}`,
          );
        }
        await board.act("mayday.update", fields);
      },
    });
  },

  "mayday.resolve"(board, { id = "" }) {
    const unit = board.state.mayday[id]?.unit ?? "";
    const pending = pendingPar(board, unit);
    const answer =
      pending?.miscount === undefined
        ? "has not answered the PAR"
        : `counted ${pending.miscount}${pending.roster ? ` of ${pending.roster}` : ", with no roster"}`;
    return form({
      title: "Resolve the mayday",
      intro: pending && `${board.label(unit)} ${answer}. The PAR will keep waiting for it.`,
      fields: [text("outcome", "Outcome")],
      submit: "The crew is safe",
      danger: !!pending,
    });
  },

  "evacuation.order": () =>
    form({
      title: "Order an evacuation",
      intro:
        "Order it by radio too. It calls a PAR, and sounds on the screen of each crew that it can reach.",
      fields: [text("reason", "Reason")],
      submit: "EVACUATE",
      danger: true,
    }),

  "evacuation.end"(board) {
    const silent = Object.values(board.state.evacuation).flatMap(({ ended_at, outstanding }) =>
      ended_at ? [] : outstanding,
    );
    return form({
      title: "Lift the evacuation?",
      intro: silent.length
        ? `Not acknowledged by ${silent.map((unit) => board.label(unit)).join(", ")}.`
        : "Every crew acknowledged it.",
      fields: [],
      submit: "Lift evacuation",
      danger: silent.length > 0,
    });
  },

  "strategy.declare": () => ({
    show(board) {
      const present = board.state.clocks.clocks?.strategy;
      const choices = (["offensive", "defensive"] as const).filter((strategy) => strategy !== present);
      showMenu(
        present ? `The strategy is ${present}. A change calls a PAR` : "Strategy",
        choices.map((strategy) => [`Go ${strategy}`, board.offer("strategy.declare", { strategy })]),
      );
    },
  }),

  "hazard.report": inMoreMenu("incident", "Report a hazard", () =>
    form({
      title: "Report a hazard",
      fields: [
        text("text", "Hazard", { required: true }),
        checkbox("sudden", "Sudden, such as a collapse: call a PAR"),
      ],
      submit: "Report",
    }),
  ),
};
