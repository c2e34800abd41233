import { get } from "../../api/http";
import type { FieldsOf, Schemas, Unit } from "../../api/types";
import { comingTo } from "../../callouts";
import { msUntil } from "../../live/clock";
import { searchesOf } from "../../live/directory";
import { overview } from "../../live/overview";
import { leftOut, namesOf, peopleToName, pickable, ridersOf, usernames } from "../../riding/riders";
import { closeDialog, Dialog, showDialog } from "../../ui/dialog";
import {
  checkbox,
  choice,
  count,
  multipleChoice,
  type Option,
  optionsOf,
  personChoice,
  text,
} from "../../ui/fields";
import { unitsOfKind } from "../../ui/format";
import { UNIT_KINDS } from "../../ui/labels";
import { lazy } from "../../ui/lazy";
import { Button } from "../../ui/parts";
import { type Board, isPresent } from "../board";
import { listedTask, tasksOf } from "../choices";
import { pendingPar } from "../pars";
import {
  codeOptions,
  customForm,
  type Forms,
  fetchDirectory,
  fetchHandover,
  form,
  inMoreMenu,
  personOptions,
  positionOptions,
  unitOptions,
} from "./shared";

const AidRequest = lazy("The form", async () => (await import("./AidRequest")).AidRequest);

const unitOf = (board: Board, key = "") => board.state.unit[key] as Unit;
const unitsOnScene = (board: Board) => board.units.filter(({ status }) => status === "on_scene");
const crewOf = (unit: Unit) => personOptions(unit.crew.filter(({ on_scene }) => on_scene));

const INSIDE_OR_OUTSIDE = optionsOf({ interior: "Inside", work: "Outside" });
const INSIDE_HINT = "Inside starts the air clock, and Outside stops it. A task from the list needs neither.";
/** Stands for no position, which the server takes as an empty string and a form as no answer. */
const COMMAND = "command";

function notOnScene(board: Board, people: Schemas["PersonListing"][]) {
  const onScene = new Set(board.onScene.map(({ username }) => username));
  return people.filter(({ username }) => !onScene.has(username));
}

/** The overview of a large center lacks some agencies. */
async function unitsOf(code: string): Promise<Schemas["UnitStatus"][]> {
  const kept = overview.value?.units.filter(({ agency }) => agency === code) ?? [];
  if (kept.length || !overview.value?.units_left_out) return kept;
  return (await get<Schemas["FoundUnits"]>(`directory/units/?agency=${encodeURIComponent(code)}`)).results;
}

/** This form is not in the table below, because the unit that a person leaves is not a field of the action. */
export function showMovePerson(board: Board, from: Unit): void {
  const movable = crewOf(from).filter(([person]) => board.may("crew.move", { person }));
  customForm<FieldsOf<"crew.move">>({
    title: "Move a person",
    fields: [
      personChoice("person", "Who", movable),
      choice("unit", "To", unitOptions(unitsOnScene(board).filter(({ id }) => id !== from.id))),
    ],
    submit: "Move",
    send: (fields) => board.act("crew.move", fields),
  }).show(board);
}

export const unitForms: Forms = {
  async "unit.arrive"(board, given) {
    const unit = unitOf(board, given.unit);
    const [people, here] = [await peopleToName(board, unit.agency), isPresent(unit)];
    const riders = ridersOf(board, unit.id).filter(
      ({ username }) => !usernames(board.onScene).includes(username),
    );
    const listed = usernames(riders);
    // Anyone whom the riding list has ever had is not assumed to be on their usual unit.
    const usual = people.filter(
      ({ usual_unit, version }) => usual_unit === unit.id && (!version || board.incident.drill),
    );
    return form({
      title: `${unit.label}: who is on scene?`,
      intro:
        `${listed.length ? `The riding list has ${namesOf(riders)}.` : ""} ${leftOut(board, unit.id)}`.trim(),
      fields: ({ crew }) => [
        multipleChoice(
          "crew",
          "By name",
          pickable(...riders, ...comingTo(board, unit.agency), ...usual, ...people),
          {
            hint: people.length
              ? undefined
              : "There are no other names to choose from. A crew size is enough.",
          },
        ),
        count("count", "Crew size", {
          required: !here && !(listed.length && (crew as string[]).length),
          hint: listed.length
            ? "Needed only if there are more than you named."
            : "Count everyone, named or not. Every PAR is checked against it.",
        }),
      ],
      values: {
        crew: listed.length ? (here ? [] : listed) : usernames(usual),
        count: here ? undefined : unit.headcount,
      },
      send({ crew, ...fields }) {
        // The list may be out of date, so the server may leave these out. It refuses no arrival over them.
        const isRider = (username: string) => !here && listed.includes(username);
        const named = { crew: crew?.filter((one) => !isRider(one)), riders: crew?.filter(isRider) };
        return board.act("unit.arrive", { ...fields, ...named });
      },
      submit: "On scene",
    });
  },

  "unit.assign"(board, given) {
    const unit = given.unit ? unitOf(board, given.unit) : undefined;
    const positionFor = (chosen?: string | null) => (chosen === COMMAND ? "" : chosen);
    const supervisors: Option[] = [[COMMAND, "Command"], ...positionOptions(board)];
    const allowed = supervisors.filter(([id]) =>
      board.may("unit.assign", { unit: unit?.id, position: positionFor(id) }),
    );
    // A task that is not on the list does not say whether to run the air clock, and that is never guessed.
    const needsDuty = (task: unknown) =>
      !!task && !listedTask(board, String(task)) && (task !== unit?.task || !!unit?.duty_unsure);
    return form({
      title: unit ? `Assign ${unit.label}` : `Assign: ${given.task}`,
      fields: ({ task }) => [
        !unit && choice("unit", "Unit", unitOptions(unitsOnScene(board))),
        text("task", "Task", { options: tasksOf(board).map(({ name }) => [name, name]) }),
        !given.duty &&
          choice("duty", "Inside or outside?", INSIDE_OR_OUTSIDE, {
            required: needsDuty(task),
            hint: INSIDE_HINT,
          }),
        text("place", "Location"),
        choice("position", "Reports to", allowed, { required: false }),
      ],
      edits: unit && { task: unit.task, place: unit.place, position: unit.position ?? COMMAND },
      submit: "Assign",
      send: ({ task, position, ...fields }) =>
        board.act("unit.assign", {
          ...fields,
          task: (task !== unit?.task && task) || undefined,
          position: positionFor(position),
        }),
    });
  },

  "unit.add": inMoreMenu("crews", "Add a unit", (board) =>
    form({
      title: "Add a unit",
      intro: "A call sign is enough.",
      fields: [
        text("callsign", "Call sign", { required: true }),
        count("count", "Crew size"),
        choice("agency", "Agency", codeOptions(board.incident.agencies)),
        choice("kind", "Type", optionsOf(UNIT_KINDS)),
        checkbox("on_scene", "It is on scene"),
      ],
      values: { agency: board.incident.agency, kind: "other", on_scene: true },
      submit: "Add",
    }),
  ),

  "unit.count": (board, { unit }) =>
    form({
      title: `Crew size of ${unitOf(board, unit).label}`,
      fields: [
        count("count", "Crew size", { required: true }),
        board.may("unit.release", { unit, by: board.me.username }) &&
          text("override_reason", "Reason", {
            hint: "Needed to lower the count once the crew has worked or been in a PAR.",
          }),
      ],
      edits: { count: unitOf(board, unit).headcount },
      submit: "Save",
    }),

  "unit.channel": () =>
    form({
      title: "Change channel",
      fields: [text("channel", "Channel", { required: true })],
      submit: "Report",
    }),

  "crew.add"(board, given) {
    const { label, headcount, crew } = unitOf(board, given.unit);
    return form({
      title: `Add a person to ${label}`,
      fields: [
        text("callsign", "Name or call sign", { required: true }),
        (headcount ?? 0) > crew.length && checkbox("extra", "This person is not in the crew's count yet"),
      ],
      submit: "Add",
    });
  },

  "crew.check_in": inMoreMenu("crews", "POV arrival", async (board) => {
    const directory = await fetchDirectory();
    const people = pickable(...comingTo(board), ...notOnScene(board, directory.people));
    return form({
      title: "POV arrival",
      intro: "For someone who came in a privately owned vehicle.",
      fields: [personChoice("person", "Who", people, { search: searchesOf(directory).people })],
      submit: "Check in",
    });
  }),

  "crew.leave": inMoreMenu("crews", "Someone left the scene", (board) => {
    const units = board.units.filter((unit) => board.may("unit.count", { unit: unit.id }));
    return form({
      title: "Someone left the scene",
      fields: [personChoice("person", "Who", units.flatMap(crewOf))],
      submit: "Check them out",
    });
  }),

  "crew.split": (board, { unit }) =>
    form({
      title: `Split ${unitOf(board, unit).label}`,
      fields: [
        multipleChoice("people", "The second team", crewOf(unitOf(board, unit))),
        count("unnamed", "Others, not named"),
      ],
      submit: "Split",
    }),

  "unit.release_many": inMoreMenu("crews", "Release units", async (board) => {
    const { release_order } = await fetchHandover(board, board.ownFunction);
    const options = release_order.map(
      (key): Option => [
        key,
        board.label(key) +
          (board.inMayday(key) ? " (MAYDAY)" : pendingPar(board, key)?.missingFrom ? " (SHORT)" : ""),
      ],
    );
    return customForm<{ units?: string[]; all?: boolean }>({
      title: "Release units",
      intro: "They are in the suggested order: mutual aid first, then whoever has worked longest.",
      fields: [
        multipleChoice("units", "Units", options),
        checkbox("all", `Release all ${release_order.length}`),
      ],
      submit: "Release",
      async send({ units, all }) {
        if (!all && !units?.length) throw new Error("Choose the units to release.");
        await board.act("unit.release_many", { units: all ? release_order : units });
      },
    });
  }),

  "unit.confirm_release"(board, given) {
    const { label, headcount } = unitOf(board, given.unit);
    return form({
      title: `${label}: count before leaving`,
      intro: headcount === null ? "It has no roster." : `Its roster has ${headcount}.`,
      fields: [count("count", "People with the unit", { required: true })],
      submit: "Confirm release",
    });
  },

  "unit.return": (board, { unit = "" }) =>
    form({
      title: `${board.label(unit)} is back`,
      fields: [checkbox("in_service", "In service")],
      values: { in_service: true },
      submit: "Record",
    }),

  "callout.page": inMoreMenu("dispatch", "Page members", (board) => {
    const agencies = board.incident.agencies.filter(({ code }) =>
      board.may("callout.page", { agency: code }),
    );
    return form({
      title: "Page members",
      intro: "It goes to each member who is on duty and has not answered.",
      fields: [choice("agency", "Agency", codeOptions(agencies))],
      values: { agency: (agencies.find(({ code }) => code === board.me.agency) ?? agencies[0])?.code },
      submit: "Page",
    });
  }),

  "aid.request": inMoreMenu("dispatch", "Request mutual aid", () => ({
    show: (board) =>
      showDialog(
        <Dialog title={`${board.incident.drill ? "DRILL: " : ""}Request mutual aid`}>
          <AidRequest board={board} />
        </Dialog>,
      ),
  })),

  async "aid.answer"(board, { id = "" }) {
    const request = board.state.aid[id] as Schemas["AidEntity"];
    const available = (await unitsOf(request.agency)).filter((unit) => !unit.incident);
    const minutesLeft = request.eta ? Math.round(msUntil(request.eta) / 60_000) : 0;
    return form({
      title: `Answer for ${request.agency_name}`,
      intro: `The request is for ${unitsOfKind(request.count, request.kind)}. To decline it, send 0.`,
      fields: [
        count("count", "Sending", { required: true }),
        count("eta_minutes", "ETA in minutes"),
        multipleChoice(
          "units",
          "Dispatch now",
          available.map(({ key, label }): Option => [key, label]),
        ),
      ],
      // A second answer starts from the first, so that adding a unit changes neither the number nor the ETA.
      values: {
        count: request.offered || request.count,
        eta_minutes: minutesLeft > 0 ? minutesLeft : undefined,
      },
      submit: "Answer",
    });
  },

  "pass.issue": inMoreMenu("dispatch", "Guest pass", async (board) => {
    await board.act("pass.issue", {});
    const pass = await get<Schemas["Invitation"]>(`incidents/${board.id}/pass/`);
    return form({
      title: "Guest pass",
      intro: (
        <div class="pass">
          <img src={pass.qr} alt="QR code of the guest pass" />
          <p>Scan it, or open {location.host}/join and type this code:</p>
          <strong>{pass.code.replace(/(.{4})/, "$1 ")}</strong>
          <Button onClick={() => board.tap("pass.revoke", {}).then(closeDialog)}>Revoke the pass</Button>
        </div>
      ),
      fields: [],
      submit: "Done",
      send: async () => {},
    });
  }),
};
