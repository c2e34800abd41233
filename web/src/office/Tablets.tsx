import { useEffect } from "preact/hooks";
import type { Schemas } from "../api/types";
import { now } from "../live/clock";
import { checkbox, choice, type Option, text } from "../ui/fields";
import { showForm } from "../ui/form";
import { compareLabels, dotted, timeAgo } from "../ui/format";
import { Button, Row, Tag } from "../ui/parts";
import { change, type Office, reload, routeOf } from "./api";
import { confirmRemoval } from "./removal";
import { SearchedList } from "./SearchedList";
import { dateAndTime } from "./words";

type Tablet = Schemas["PairedTablet"];
type Page = Schemas["PairedTablets"];

const REFRESH_MS = 5000;
const DAY_MS = 24 * 3_600_000;
const NAMES = "Show patients' names, notes and photos to whoever holds it";

const unitOptions = ({ units }: Page) =>
  units.map(({ callsign, label }): Option => [callsign, label]).sort((a, b) => compareLabels(a[1], b[1]));

/** Keeps each device's "On" true while its list is open. */
export function useRefreshing(): void {
  useEffect(() => {
    const timer = setInterval(reload, REFRESH_MS);
    return () => clearInterval(timer);
  }, []);
}

export function Tablets({ office }: { office: Office }) {
  const route = routeOf(office, "tablets/");
  useRefreshing();
  return (
    <SearchedList<Page>
      title="Tablets"
      route={route}
      intro="A paired tablet stays signed in on its rig, and speaks for that unit. It is never counted as one of the crew."
      empty="No tablet is paired. Each one needs a unit to be on."
      tools={(page) =>
        page.units.length > 0 && (
          <Button variant="primary" icon="add" onClick={() => showPair(route, page)}>
            Pair a tablet
          </Button>
        )
      }
    >
      {(page) =>
        page.tablets.map((tablet) => (
          <Row
            key={tablet.id}
            detail={dotted(
              tablet.shows_names ? "Shows patients' names" : "Shows no patients' names",
              `Paired by ${tablet.paired_by}`,
            )}
            actions={
              <>
                <Button aria-label={`Change ${tablet.name}`} onClick={() => showChange(route, page, tablet)}>
                  Change
                </Button>
                <Button aria-label={`Revoke ${tablet.name}`} onClick={() => showRevoke(route, tablet)}>
                  Revoke
                </Button>
              </>
            }
          >
            <b>{tablet.name}</b> <Tag variant={tablet.on ? "done" : "warning"}>{lastOn(tablet, office)}</Tag>
          </Row>
        ))
      }
    </SearchedList>
  );
}

export function lastOn({ on, seen_at }: Pick<Tablet, "on" | "seen_at">, office: Office): string {
  if (on || !seen_at) return on ? "On" : "Not on yet";
  const ago = now() - Date.parse(seen_at);
  return `Last on ${ago < DAY_MS ? timeAgo(ago) : dateAndTime(seen_at, office)}`;
}

function showPair(route: string, page: Page): void {
  showForm<Schemas["NewTablet"]>({
    title: "Pair a tablet",
    intro:
      "On the tablet, open Muster and choose Pair a tablet or wall display. Enter only a code that you can see yourself.",
    fields: [
      text("code", "Code on the tablet", { required: true }),
      choice("unit", "Unit", unitOptions(page)),
      checkbox("shows_names", NAMES),
    ],
    submit: "Pair",
    send: (given) => change(route, given),
  });
}

function showChange(route: string, page: Page, { id, name, unit, shows_names }: Tablet): void {
  showForm<Schemas["TabletEdit"]>({
    title: name,
    fields: [choice("unit", "Unit", unitOptions(page)), checkbox("shows_names", NAMES)],
    edits: { unit, shows_names },
    submit: "Save",
    send: (given) => change(`${route}${id}/`, given),
  });
}

const showRevoke = (route: string, { id, name }: Tablet) =>
  confirmRemoval(
    `${route}${id}/`,
    `Revoke ${name}?`,
    "Revoke this tablet",
    "Its access ends at once. As soon as it has a signal, it signs out and erases what it holds.",
  );
