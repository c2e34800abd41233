import type { Patient } from "../../api/types";
import { patientsOf } from "../../ems/patients";
import type { Field, Option } from "../../ui/form";
import { words } from "../../ui/format";
import { COLOURS } from "../../ui/parts";
import { ask } from "../../ui/question";
import type { Board } from "../board";
import { area, count, directory, type Forms, flag, one, terms, text } from "./shared";

export const TALLY = [
  count("red", "Red", true),
  count("yellow", "Yellow", true),
  count("green", "Green", true),
];
export const IDENTITY: Field[] = [
  text("name", "Name"),
  count("age", "Age"),
  { ...one("sex", "Sex", terms(["female", "male", "other"])), required: false },
  text("description", "Description"),
];
export const CLINICAL = [
  text("mechanism", "Mechanism"),
  text("injuries", "Injuries"),
  text("signs", "Signs"),
  text("treatment", "Treatment"),
  flag("burns", "Burns"),
];

const patient = (board: Board, tag: unknown) =>
  patientsOf(board.state).find((one) => one.tag === tag) as Patient;
const hospitals = async (): Promise<Option[]> =>
  (await directory()).hospitals.map(({ code, name }) => [code, name]);

export const medicalForms: Forms = {
  async "casualties.estimate"(board) {
    const untold = (await hospitals()).filter(([code]) => !board.state.hospital[code]);
    const first = !board.state.estimate.estimate;
    const tagged = (color: string) =>
      patientsOf(board.state).filter(({ category }) => category === color).length;
    const extra: Field =
      untold.length > 14
        ? { ...one("hospitals", "Hospital", untold), required: false }
        : { name: "hospitals", label: "", kind: "many", options: untold };
    return {
      title: "Rough count",
      intro: "A guess is enough. The hospitals hear at once, and again when you change it.",
      fields: [
        ...TALLY,
        ...(untold.length
          ? [{ ...extra, label: first ? "Only these, and not the nearest" : "Also tell" }]
          : []),
      ],
      edits: board.state.estimate.estimate,
      values: first ? Object.fromEntries(TALLY.map(({ name }) => [name, tagged(name)])) : {},
      submit: "Send to hospitals",
      async send(values) {
        if (first && !TALLY.some(({ name }) => values[name]))
          await ask("This tells the hospitals that nobody is hurt.", "Send zero");
        return board.act("casualties.estimate", { ...values, hospitals: [values.hospitals ?? []].flat() });
      },
    };
  },

  "hospital.capacity": (board, given) => ({
    title: `${board.state.hospital[String(given.hospital)]?.name}: room by telephone`,
    fields: TALLY,
    submit: "Record",
  }),

  "hospital.message": (board, given) => ({
    title: given.hospital
      ? `Message to ${board.state.hospital[String(given.hospital)]?.name}`
      : "Message to EMS Command",
    fields: [{ ...area("text", "Message", true), hint: "It goes in the log. Use tags, not names." }],
    submit: "Send",
  }),

  "hospital.divert": () => ({
    title: "Go on diversion",
    intro: "EMS Command is advised against sending you more. It ends by itself.",
    fields: [count("minutes", "For how many minutes", true), text("reason", "Reason")],
    values: { minutes: 30 },
    submit: "Divert",
  }),

  "patient.update": (board, given) => ({
    title: `Details of ${given.tag}`,
    intro: "Only the medical side and the receiving hospital can read these.",
    fields: [...IDENTITY, ...CLINICAL],
    edits: patient(board, given.tag),
    submit: "Save",
  }),

  "patient.move": (board, given) => ({
    title: `Move ${given.tag}`,
    fields: [
      one(
        "area",
        "Treatment area",
        [
          ...new Set([
            ...Object.values(board.state.position)
              .filter(({ duty }) => duty === "treatment")
              .map(({ title }) => title),
            "Red area",
            "Yellow area",
            "Green area",
            "Morgue",
          ]),
        ].map((name) => [name, name]),
      ),
    ],
    submit: "Move",
  }),

  "patient.redirect": async (board, given) => ({
    title: `Redirect ${given.tag}`,
    intro: "A notice goes to both hospitals.",
    fields: [
      one(
        "hospital",
        "To",
        (await hospitals()).filter(([code]) => code !== patient(board, given.tag).hospital),
      ),
      count("eta_minutes", "Minutes away"),
      ...((board.state.unit[patient(board, given.tag).unit ?? ""]?.aboard ?? 0) > 1
        ? [flag("changes_vehicle", "This patient changes vehicle, and the others go on as they were")]
        : []),
    ],
    submit: "Redirect",
  }),

  "patient.merge": (board, given) => ({
    title: `${given.tag} is a duplicate`,
    intro: "The more urgent color will stand until the next triage. A merge can be undone.",
    fields: [
      one(
        "into",
        "It is the same person as",
        patientsOf(board.state)
          .filter(({ tag }) => tag !== given.tag)
          .map(({ tag, category, status }) => [
            tag,
            `${tag}: ${category ?? "no colour"}, ${words(status).toLowerCase()}`,
          ]),
      ),
    ],
    submit: "Merge",
  }),

  "patient.receive": (board) => ({
    title: "Arrival with no notice",
    intro: `For someone from ${board.incident.address} who walked in, or came by police or private car.`,
    fields: [
      { ...text("tag", "Tag"), hint: "Leave it blank if there is none." },
      one("category", "Colour", terms(COLOURS)),
      ...IDENTITY,
    ],
    submit: "Record arrival",
    send: (values) => board.act("patient.receive", { ...values, untagged: !values.tag, walk_in: true }),
  }),
};
