import { useState } from "preact/hooks";
import { request } from "../api/http";
import type { PostBody, Schemas } from "../api/types";
import { TopBar } from "../shell/TopBar";
import { text } from "../ui/fields";
import { Form } from "../ui/form";
import { dotted } from "../ui/format";
import { Icon } from "../ui/Icon";
import { Drill, Empty, Panel, Row, Rows, Tag } from "../ui/parts";

function whereabouts({ status, hospital, phone }: Schemas["Match"]): string {
  if (hospital)
    return `${status === "en_route" ? "En route to" : "At"} ${hospital}${phone ? `, ${phone}` : ""}`;
  return (
    { refused: "Refused care at the scene", deceased: "Ask EMS Command" }[status as string] ?? "On scene"
  );
}

export function FamilySearch() {
  const [found, setFound] = useState<(Schemas["Matches"] & { query: string }) | null>(null);
  async function search({ query }: PostBody<"patients/search/">): Promise<void> {
    // If this search fails, the last family's answer must not stand as this one's.
    setFound(null);
    setFound({ query, ...(await request<Schemas["Matches"]>("POST", "patients/search/", { query })) });
  }
  return (
    <>
      <TopBar title="Find a patient" />
      <main class="page">
        <Panel title="Search every hospital" icon="search">
          <Form<PostBody<"patients/search/">>
            fields={[
              text("query", "Tag, name or description", {
                required: true,
                hint: "Each patient that you are shown is logged under your name.",
              }),
            ]}
            submit="Search"
            send={search}
          />
        </Panel>
        {found && (
          <Panel title="Matches" subtitle={`For "${found.query}"`}>
            {!found.matches.length && (
              <Empty icon="search">
                Nobody in the last 30 days matches. That does not mean that they are unhurt. Try the family
                name alone, or a description, because many are recorded with no name.
              </Empty>
            )}
            <Rows>
              {found.matches.map((match) => (
                <Row
                  key={match.incident + match.tag}
                  lead={<Icon name="person" />}
                  detail={dotted(
                    `Tag ${match.tag}, ${match.incident}`,
                    match.earlier_names.length > 0 && `Also recorded as ${match.earlier_names.join(", ")}`,
                  )}
                  actions={<strong>{whereabouts(match)}</strong>}
                >
                  <Drill on={match.drill} /> <strong>{match.name ?? "Name unknown"}</strong>{" "}
                  {match.near && <Tag variant="warning">Near match: check it</Tag>}{" "}
                  {[match.age, match.sex, match.description].filter((part) => part != null).join(", ")}
                </Row>
              ))}
            </Rows>
            {found.more && <Empty>There are more matches. Add a word to narrow the search.</Empty>}
          </Panel>
        )}
      </main>
    </>
  );
}
