// Each change to a riding list names only the people whom it moves, and the version of each that its author saw.

import { NoAnswer, postWithRetry } from "../api/http";
import type { Schemas } from "../api/types";
import { now } from "../live/clock";
import { personalStore } from "../live/leaving";
import { overview } from "../live/overview";
import { signedIn } from "../shell/session";
import { type MenuItem, showMenu } from "../ui/dialog";
import { multipleChoice, type Option } from "../ui/fields";
import { showForm } from "../ui/form";
import { dotted, plural } from "../ui/format";
import { showError, toast } from "../ui/toasts";
import { askLength, endOf, whenIs, withLength } from "./ends";
import { listPath, type RidingList, usernames } from "./riders";

export type Person = Schemas["PossibleRider"];
export type Rig = Schemas["RiddenUnit"];
type Change = { person: Person; unit?: string; until?: string };

const NOT_SAVED = "No connection, so the list may not have changed. Try again when the signal is back.";
// Someone who was taken off this recently is probably out for the shift.
const STILL_OFF_MS = 12 * 3_600_000;

export const changesMade = personalStore(0);

export const placeOf = ({ line }: Person) =>
  line && !line.taken_off && Date.parse(line.until) > now() ? line : null;
export const ridersOn = (list: RidingList, { key }: Rig) =>
  list.people.filter((person) => placeOf(person)?.unit === key);
export const labelOf = (list: RidingList, key?: string | null) =>
  list.units.find((unit) => unit.key === key)?.label;

export const mayFill = ({ may_set }: RidingList, { key }: Rig) =>
  may_set === "anyone" || (may_set === "own_unit" && key === signedIn().me.unit);

export const mayMove = ({ may_set }: RidingList, { username }: Person) =>
  may_set === "self" ? username === signedIn().me.username : may_set !== "nobody";

/** A call's count does not follow the list. This says how it differs for someone on that unit, or on none (S1). */
export function countDiffers(list: RidingList, { counted_with: crew }: Person, key?: string): string | null {
  if (crew) return crew.unit === key ? null : `Still counted with ${crew.label} at its call`;
  const unit = list.units.find((one) => one.key === key);
  return unit?.arrived ? `Not named on ${unit.label}'s crew at its call` : null;
}

async function send(list: RidingList, changes: Change[], done: string, undoable = true): Promise<void> {
  const moves = changes.map(({ person, ...to }) => ({
    person: person.username,
    version: person.version,
    ...to,
  }));
  const { warnings } = await postWithRetry<Schemas["MovesMade"]>(listPath(list.agency), { moves })
    .catch((error) => Promise.reject(error instanceof NoAnswer ? new NoAnswer(NOT_SAVED) : error))
    .finally(() => changesMade.set(changesMade.value + 1));
  if (warnings.length)
    return toast({ text: warnings.map(({ detail }) => detail).join(" "), tone: "warning" });
  const back = changes.map(({ person }) => ({
    person: { ...person, version: person.version + 1 },
    unit: placeOf(person)?.unit,
    until: placeOf(person)?.until,
  }));
  // A tablet may take someone from another unit, and may not put them back there.
  const mayUndo =
    list.may_set !== "own_unit" || back.every(({ unit }) => !unit || unit === signedIn().me.unit);
  const undo = { label: "Undo", onClick: () => send(list, back, "Undone.", false).catch(showError) };
  const [first, ...others] = changes.flatMap(({ person, unit }) => {
    const differs = countDiffers(list, person, unit);
    return differs ? [`${person.name}: ${differs}.`] : [];
  });
  const more = others.length ? ` The count also differs for ${plural(others.length, "other")}.` : "";
  toast({
    text: first ? `The list changed, but not the count. ${first}${more} Tell command.` : done,
    tone: first ? "warning" : "done",
    button: undoable && mayUndo ? undo : undefined,
  });
}

const whoIs = (people: Person[]) =>
  people.length > 1 ? `${people.length} people are` : `${people[0]?.name} is`;

/** Someone who is riding already keeps their time. */
export function putOn(list: RidingList, person: Person, unit: Rig): void {
  const move = (until: string) =>
    send(
      list,
      [{ person, unit: unit.key, until }],
      `${person.name} is on ${unit.label} until ${whenIs(until, list.timezone)}.`,
    ).catch(showError);
  const place = placeOf(person);
  if (place) move(place.until);
  else withLength((length) => move(endOf(length, list.timezone)));
}

export function takeOff(list: RidingList, people: Person[]): void {
  const changes = people.map((person) => ({ person }));
  send(list, changes, `${whoIs(people)} off the list.`).catch(showError);
}

function changeEnd(list: RidingList, person: Person, unit: string): void {
  askLength(`How long from now is ${person.name} on?`, (length) => {
    const until = endOf(length, list.timezone);
    const done = `${person.name} is on until ${whenIs(until, list.timezone)}.`;
    send(list, [{ person, unit, until }], done).catch(showError);
  });
}

export function showPerson(list: RidingList, person: Person): void {
  const place = placeOf(person);
  const allowed = list.units.filter((unit) => list.may_set === "self" || mayFill(list, unit));
  const mayEnd = place && allowed.some(({ key }) => key === place.unit);
  const usualFirst = (unit: Rig) => Number(unit.key !== person.usual_unit);
  const units = allowed
    .filter(({ key }) => key !== place?.unit)
    .sort((a, b) => usualFirst(a) - usualFirst(b));
  showMenu(
    person.name,
    [
      mayEnd && ["Take off the list", () => takeOff(list, [person])],
      mayEnd && ["Change the end time", () => changeEnd(list, person, place.unit)],
      place ? "Move to" : "Put on",
      ...units.map((unit): MenuItem => [unit.label, () => putOn(list, person, unit)]),
    ],
    place && (
      <p class="intro">
        On {labelOf(list, place.unit)} until {whenIs(place.until, list.timezone)}. Set by {place.set_by}.
      </p>
    ),
  );
}

interface Choosing {
  title: string;
  submit: string;
  options: Option[];
  chosen?: Person[];
  unitFor(person: Person): string | undefined;
}

function choosePeople(list: RidingList, { title, submit, options, chosen = [], unitFor }: Choosing): void {
  withLength((length) => {
    const until = endOf(length, list.timezone);
    showForm<{ people?: string[] }>({
      title,
      intro: `They stay on until ${whenIs(until, list.timezone)}. Anyone who is riding now keeps their own time.`,
      fields: [multipleChoice("people", "Who is riding", options)],
      values: { people: usernames(chosen) },
      submit,
      async send({ people = [] }) {
        const riding = list.people.filter(({ username }) => people.includes(username));
        if (!riding.length) throw new Error("Choose at least one person.");
        const changes = riding.map((person) => ({
          person,
          unit: unitFor(person),
          until: placeOf(person)?.until ?? until,
        }));
        await send(list, changes, `${whoIs(riding)} on the list.`);
      },
    });
  });
}

export function showAdd(list: RidingList, unit: Rig): void {
  // A volunteer crew is made up of whoever has answered the page.
  const callouts = overview.value?.incidents.flatMap(({ callouts }) => callouts ?? []) ?? [];
  const isComing = ({ username }: Person) => callouts.some(({ coming }) => coming.includes(username));
  const order = (person: Person) =>
    placeOf(person) ? 2 : isComing(person) ? -1 : Number(person.usual_unit !== unit.key);
  const options = list.people
    .filter((person) => placeOf(person)?.unit !== unit.key)
    .sort((a, b) => order(a) - order(b))
    .map((person): Option => {
      const now = labelOf(list, placeOf(person)?.unit);
      return [
        person.username,
        dotted(person.name, person.badge, isComing(person) && "coming", now && `now on ${now}`),
      ];
    });
  choosePeople(list, { title: `Add to ${unit.label}`, submit: "Add", options, unitFor: () => unit.key });
}

/** Those with a usual unit who are not riding. Whoever is riding is left where they are. */
export const usualRiders = (list: RidingList) =>
  list.units.flatMap(({ key }) => list.people.filter((one) => one.usual_unit === key && !placeOf(one)));

export function showUsualCrews(list: RidingList): void {
  const people = usualRiders(list);
  const ready = list.units.filter(({ in_service, reserve }) => in_service && !reserve).map(({ key }) => key);
  const isOff = ({ line }: Person) => line?.taken_off && now() - Date.parse(line.until) < STILL_OFF_MS;
  // Where several shifts share a unit, nothing says which of them is on today.
  const fits = ({ usual_unit }: Person) =>
    list.people.filter((other) => other.usual_unit === usual_unit).length <=
    (list.units.find(({ key }) => key === usual_unit)?.staffing ?? Number.POSITIVE_INFINITY);
  choosePeople(list, {
    title: `Usual crews: ${plural(people.length, "person", "people")}`,
    submit: "Put them on",
    options: people.map((one) => [one.username, dotted(labelOf(list, one.usual_unit), one.name, one.badge)]),
    chosen: people.filter((one) => ready.includes(one.usual_unit ?? "") && !isOff(one) && fits(one)),
    unitFor: ({ usual_unit }) => usual_unit ?? undefined,
  });
}
