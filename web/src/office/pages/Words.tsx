// The tables that turn a CAD's own words into types and units.

import type { ComponentChildren } from "preact";
import { get } from "../../api/http";
import type { Schemas } from "../../api/types";
import { showMenu, whileLoading } from "../../ui/dialog";
import { checkbox, choice, multipleChoice, type Option, optionsOf, text } from "../../ui/fields";
import { showForm } from "../../ui/form";
import { dotted } from "../../ui/format";
import { INCIDENT_TYPES } from "../../ui/labels";
import { Button, Drill, Row, Tag } from "../../ui/parts";
import { showError } from "../../ui/toasts";
import { change, guarded, type Office, routeOf } from "../api";
import { confirmRemoval } from "../removal";
import { SearchedList } from "../SearchedList";
import { dateAndTime } from "../words";
import { meaningOf } from "./Reading";

type Nature = Schemas["OwnNature"];
type UnitName = Schemas["OwnUnitName"];

interface WordProps {
  office: Office;
  route: string;
  of: Nature | UnitName;
  known: boolean;
  map(): void;
  /** What it means. */
  children: ComponentChildren;
}

function Word({ office, route, of, known, map, children }: WordProps) {
  const forget = () =>
    confirmRemoval(`${route}${of.id}/`, `Remove ${of.word}?`, "Remove", "Muster will guess what it means.");
  const manage = () =>
    showMenu(of.word, [
      ["Change its meaning", map],
      ["Remove", forget],
    ]);
  const verb = of.mapped ? "Manage" : "Map";
  return (
    <Row
      detail={dotted(
        known && !of.mapped && "Muster's guess",
        of.last_seen_at ? `Last seen ${dateAndTime(of.last_seen_at, office)}` : "Not seen yet",
      )}
      actions={
        <Button aria-label={`${verb} ${of.word}`} onClick={of.mapped ? manage : map}>
          {verb}
        </Button>
      }
    >
      <b>{of.word}</b> {known ? <>· {children}</> : <Tag variant="warning">Not mapped</Tag>}
    </Row>
  );
}

export function Natures({ office }: { office: Office }) {
  const route = routeOf(office, "pages/natures/");
  const map = (nature?: Nature) =>
    showForm<Schemas["NatureMapping"]>({
      title: nature?.word ?? "Add a nature",
      fields: [
        !nature && text("word", "The CAD's words", { required: true, hint: 'Such as "MVA W/INJ".' }),
        choice("type", "Type of call", optionsOf(INCIDENT_TYPES)),
        checkbox("drill", "It is only ever a test or a drill"),
      ],
      values: { type: nature?.type, drill: nature?.drill },
      submit: "Save",
      send: (given) => change(route, { ...given, word: nature?.word ?? given.word }),
    });
  return (
    <SearchedList<Schemas["OwnNatures"]>
      title="Natures"
      route={route}
      intro="A nature is your CAD's own name for a type of call. One that Muster does not know opens as Other."
      empty="Each nature is listed here when it first comes."
      tools={
        <Button variant="primary" icon="add" onClick={() => map()}>
          Add a nature
        </Button>
      }
    >
      {({ natures }) =>
        natures.map((one) => (
          <Word key={one.id} office={office} route={route} of={one} known={!!one.type} map={() => map(one)}>
            {one.type && INCIDENT_TYPES[one.type]} <Drill on={one.drill} />
          </Word>
        ))
      }
    </SearchedList>
  );
}

export function UnitNames({ office }: { office: Office }) {
  const route = routeOf(office, "pages/unit-names/");
  const map = (name?: UnitName) => showUnitName(route, name).catch(showError);
  return (
    <SearchedList<Schemas["OwnUnitNames"]>
      title="Unit names"
      route={route}
      intro="These are your CAD's names for units, stations and tones. A page dispatches the units that its names mean. If it names none of yours, your members are paged."
      empty="Each name is listed here when it first comes."
      tools={
        <Button variant="primary" icon="add" onClick={() => map()}>
          Add a name
        </Button>
      }
    >
      {({ unit_names }) =>
        unit_names.map((one) => (
          <Word key={one.id} office={office} route={route} of={one} known={one.known} map={() => map(one)}>
            {meaningOf(one)}
          </Word>
        ))
      }
    </SearchedList>
  );
}

async function showUnitName(route: string, name?: UnitName): Promise<void> {
  const offered = await whileLoading(guarded(() => get<Schemas["UnitNameChoices"]>(`${route}choices/`)));
  const units = offered.units.map(({ key, label }): Option => [key, label]);
  const agencies = offered.agencies.map(({ code, name }): Option => [code, name]);
  showForm<Schemas["UnitNameMapping"]>({
    title: name?.word ?? "Add a name",
    intro: "To ignore the name, choose nothing.",
    fields: [
      !name && text("word", "The CAD's name", { required: true, hint: 'Such as "ENG01" or "STA5".' }),
      multipleChoice("units", "Dispatch these units", units),
      multipleChoice("calls_out", "Page the members of", agencies),
    ],
    values: { units: name?.units, calls_out: name?.calls_out },
    submit: "Save",
    send: (given) => change(route, { ...given, word: name?.word ?? given.word }),
  });
}
