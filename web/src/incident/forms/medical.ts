import type { Patient } from "../../api/types";
import { patientsOf } from "../../ems/patients";
import type { Field, Option } from "../../ui/form";
import { words } from "../../ui/format";
import { COLOURS } from "../../ui/parts";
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
      values: { red: 0, yellow: 0, green: 0, ...board.state.estimate.estimate },
      submit: "Send to hospitals",
      send: (values) =>
        board.act("casualties.estimate", { ...values, hospitals: [values.hospitals ?? []].flat() }),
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
    values: patient(board, given.tag),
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
    intro: "Both hospitals are told.",
    fields: [
      one(
        "hospital",
        "To",
        (await hospitals()).filter(([code]) => code !== patient(board, given.tag).hospital),
      ),
      count("eta_minutes", "Minutes away"),
    ],
    submit: "Redirect",
  }),

  "patient.merge": (board, given) => ({
    title: `${given.tag} is a duplicate`,
    intro: "The later triage will stand. A merge can be undone.",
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
    intro: "For someone who walked in, or came by police or private car.",
    fields: [
      { ...text("tag", "Tag"), hint: "Leave it blank if there is none." },
      one("category", "Colour", terms(COLOURS)),
      ...IDENTITY,
    ],
    submit: "Record arrival",
    send: (values) => board.act("patient.receive", { ...values, untagged: !values.tag }),
  }),
};
