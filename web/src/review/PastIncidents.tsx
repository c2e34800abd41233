import { useState } from "preact/hooks";
import type { Schemas } from "../api/types";
import { useFetched } from "../live/fetched";
import { TopBar } from "../shell/TopBar";
import { text } from "../ui/fields";
import { Input } from "../ui/form";
import { dotted, humanize, numberOf } from "../ui/format";
import { Icon } from "../ui/Icon";
import { INCIDENT_ICONS } from "../ui/labels";
import { Drill, Empty, LinkButton, Panel, Row, Rows } from "../ui/parts";

function detailOf({ number, type, opened_at, timezone, merged_into_number }: Schemas["Past"]): string {
  return dotted(
    numberOf({ number }),
    humanize(type),
    new Date(opened_at).toLocaleDateString("en-US", { dateStyle: "medium", timeZone: timezone }),
    merged_into_number && `Merged into #${merged_into_number}`,
  );
}

export function PastIncidents() {
  const [search, setSearch] = useState("");
  const found = useFetched<Schemas["Archive"]>(
    `past-incidents/?${new URLSearchParams({ search })}`,
  )?.incidents;
  return (
    <>
      <TopBar title="Past incidents" />
      <main class="page">
        <Input
          field={text("search", "Address or number")}
          value={search}
          set={(value) => setSearch(String(value))}
        />
        <Panel title="The latest 100">
          {found?.length === 0 && <Empty>No closed incident matches.</Empty>}
          <Rows>
            {found?.map((incident) => (
              <Row
                key={incident.id}
                lead={<Icon name={INCIDENT_ICONS[incident.type]} />}
                detail={detailOf(incident)}
                actions={
                  <LinkButton icon="report" to={`/incidents/${incident.id}/review`}>
                    Reports
                  </LinkButton>
                }
              >
                <Drill on={incident.drill} /> <strong>{incident.address}</strong>
              </Row>
            ))}
          </Rows>
        </Panel>
      </main>
    </>
  );
}
