import { useState } from "preact/hooks";
import { saveFile } from "../api/http";
import type { Schemas } from "../api/types";
import { useCached } from "../live/fetched";
import { signedIn } from "../shell/session";
import { TopBar } from "../shell/TopBar";
import { Button, Panel } from "../ui/parts";

export function Rules() {
  const rulebooks = useCached<Schemas["Rulebooks"]>("rules/");
  const [chosen, choose] = useState(`agencies ${signedIn().me.agency}`);
  const groups = Object.entries({ agencies: rulebooks?.agencies ?? {}, profiles: rulebooks?.profiles ?? {} });
  const all = new Map<string, Schemas["Rulebook"]>(
    groups.flatMap(([group, listed]) =>
      Object.entries(listed).map(([key, rulebook]) => [`${group} ${key}`, rulebook] as const),
    ),
  );
  const rulebook = all.get(chosen) ?? [...all.values()][0];
  return (
    <>
      <TopBar title="Agency rules" />
      <main class="page rules">
        <div class="field">
          <label for="whose">Whose rules</label>
          <select id="whose" value={chosen} onChange={(event) => choose(event.currentTarget.value)}>
            {groups.map(([group, listed]) => (
              <optgroup key={group} label={group === "agencies" ? "Agencies" : "Profiles"}>
                {Object.entries(listed).map(([key, { name, title }]) => (
                  <option key={key} value={`${group} ${key}`}>
                    {group === "agencies" ? name : title}
                  </option>
                ))}
              </optgroup>
            ))}
          </select>
        </div>
        {rulebook && (
          <>
            <Panel
              title={rulebook.title}
              icon="rules"
              tools={
                <Button
                  icon="download"
                  onClick={() => saveFile(new Blob([rulebook.source]), "our-profile.toml")}
                >
                  Download as a file
                </Button>
              }
            >
              <p>{rulebook.summary}</p>
              {rulebook.overridden.length > 0 && (
                <p>
                  {rulebook.name} has changed:{" "}
                  {rulebook.overridden.map((key) => key.replaceAll("_", " ")).join(", ")}.
                </p>
              )}
              <small>An agency's chief and medical director approve its profile before field use.</small>
            </Panel>
            {Object.entries(rulebook.sections).map(([title, lines]) => (
              <Panel key={title} title={title}>
                <ul class="rule-lines">
                  {lines.map((line) => (
                    <li key={line}>{line}</li>
                  ))}
                </ul>
              </Panel>
            ))}
          </>
        )}
      </main>
    </>
  );
}
