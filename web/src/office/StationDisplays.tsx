import type { Schemas } from "../api/types";
import { text } from "../ui/fields";
import { showForm } from "../ui/form";
import { Button, Row, Tag } from "../ui/parts";
import { change, type Office, routeOf } from "./api";
import { confirmRemoval } from "./removal";
import { SearchedList } from "./SearchedList";
import { lastOn, useRefreshing } from "./Tablets";

export function StationDisplays({ office }: { office: Office }) {
  const route = routeOf(office, "station-displays/");
  useRefreshing();
  const pair = () =>
    showForm<Schemas["NewStationDisplay"]>({
      title: "Pair a station display",
      intro: `On the wall's screen, open ${location.host}/station. Enter only a code that you can see yourself.`,
      fields: [
        text("code", "Code on the screen", { required: true }),
        text("name", "Where it hangs", { required: true, hint: 'Such as "Station 1 bay".' }),
      ],
      submit: "Pair",
      send: (given) => change(route, given),
    });
  const revoke = ({ id, name }: Schemas["PairedStationDisplay"]) =>
    confirmRemoval(
      `${route}${id}/`,
      `Revoke ${name}?`,
      "Revoke this display",
      "It stops showing calls at once.",
    );
  return (
    <SearchedList<Schemas["PairedStationDisplays"]>
      title="Station displays"
      route={route}
      intro="A station display shows your calls and who is coming, with nobody signed in. It can change nothing, and shows no patient, caller or notes."
      empty="No display is paired."
      tools={
        <Button variant="primary" icon="add" onClick={pair}>
          Pair a display
        </Button>
      }
    >
      {({ displays }) =>
        displays.map((display) => (
          <Row
            key={display.id}
            detail={`Paired by ${display.paired_by}`}
            actions={
              <Button aria-label={`Revoke ${display.name}`} onClick={() => revoke(display)}>
                Revoke
              </Button>
            }
          >
            <b>{display.name}</b>{" "}
            <Tag variant={display.on ? "done" : "warning"}>{lastOn(display, office)}</Tag>
          </Row>
        ))
      }
    </SearchedList>
  );
}
