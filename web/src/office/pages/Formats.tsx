import type { Schemas } from "../../api/types";
import { showMenu } from "../../ui/dialog";
import { Button, Row } from "../../ui/parts";
import { routeOf } from "../api";
import { confirmRemoval } from "../removal";
import { SearchedList } from "../SearchedList";
import { FIELD_NAMES } from "./marks";
import type { Teaching } from "./Teach";

export function Formats({ office, teach }: Teaching) {
  const route = routeOf(office, "pages/formats/");
  const manage = ({ id, name, samples }: Schemas["OwnFormat"]) =>
    showMenu(name, [
      ["Teach it again", () => teach({ id, name, samples })],
      [
        "Remove",
        () =>
          confirmRemoval(
            `${route}${id}/`,
            `Remove ${name}?`,
            "Remove",
            "Its pages will still open calls, but may show only their text.",
          ),
      ],
    ]);
  return (
    <SearchedList<Schemas["OwnFormats"]>
      title="Formats"
      route={route}
      intro="Muster already reads labeled lines, such as CALL: and ADDR:, and NATURE;ADDRESS;CITY;DETAILS. If your pages look different, teach it their format."
      empty="No format has been taught."
      tools={
        <Button variant="primary" icon="add" onClick={() => teach({ samples: [] })}>
          Teach a format
        </Button>
      }
    >
      {({ formats }) =>
        formats.map((format) => (
          <Row
            key={format.id}
            detail={format.fields.map((field) => FIELD_NAMES[field]).join(", ")}
            actions={
              <Button aria-label={`Manage ${format.name}`} onClick={() => manage(format)}>
                Manage
              </Button>
            }
          >
            <b>{format.name}</b>
          </Row>
        ))
      }
    </SearchedList>
  );
}
