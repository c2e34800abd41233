import { useState } from "preact/hooks";
import { request } from "../api/http";
import type { Schemas } from "../api/types";
import { TopBar } from "../shell/TopBar";
import { Form } from "../ui/form";
import { Drill, Empty, Panel } from "../ui/parts";

function whereabouts({ status, hospital, phone }: Schemas["Match"]): string {
  if (hospital)
    return `${status === "en_route" ? "On the way to" : "At"} ${hospital}${phone ? `, ${phone}` : ""}`;
  return (
    { refused: "Refused care at the scene", deceased: "Ask EMS Command" }[status as string] ?? "At the scene"
  );
}

export function FamilySearch() {
  const [found, setFound] = useState<Schemas["Matches"] | null>(null);
  return (
    <>
      <TopBar title="Find a patient" />
      <main class="page">
        <Panel title="Search every hospital">
          <Form
            fields={[
              {
                name: "query",
                label: "Tag, name or description",
                required: true,
                hint: "Each identity that you are shown is logged under your name.",
              },
            ]}
            submit="Search"
            send={(values) => request<Schemas["Matches"]>("POST", "patients/search/", values).then(setFound)}
          />
        </Panel>
        {found && (
          <Panel title="Matches">
            {!found.matches.length && (
              <Empty>
                Nobody in the last 30 days matches. Many are recorded with no name, so try a description.
              </Empty>
            )}
            <ul class="rows">
              {found.matches.map((match) => (
                <li key={match.incident + match.tag}>
                  <div>
                    <Drill on={match.drill} /> <strong>{match.name ?? "Name not known"}</strong>{" "}
                    {[match.age, match.sex, match.description].filter((part) => part != null).join(", ")}
                    <small>
                      Tag {match.tag}, {match.incident}
                    </small>
                  </div>
                  <strong>{whereabouts(match)}</strong>
                </li>
              ))}
            </ul>
            {found.more && <Empty>There are more. Add a word to narrow it.</Empty>}
          </Panel>
        )}
      </main>
    </>
  );
}
