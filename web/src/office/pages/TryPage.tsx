import { useState } from "preact/hooks";
import type { Schemas } from "../../api/types";
import { Button, Panel } from "../../ui/parts";
import { routeOf } from "../api";
import { LoadProblem } from "../Loading";
import { PasteBox } from "./PasteBox";
import { usePreview } from "./preview";
import { Reading } from "./Reading";
import type { Teaching } from "./Teach";

export function TryPage({ office, teach }: Teaching) {
  const [text, setText] = useState("");
  const { data, current, error, retry } = usePreview<Schemas["PageReading"]>(
    routeOf(office, "pages/try/"),
    text.trim() ? { text } : null,
  );
  return (
    <Panel title="Try a page">
      <div class="page-stack">
        <p class="intro">See how Muster would read a page. This opens no call and pages nobody.</p>
        <PasteBox label="Text of the page" value={text} set={setText} />
        {error && <LoadProblem error={error} retry={retry} />}
        {data && !error && (
          <div class="page-stack" aria-busy={!current}>
            <Reading of={data} />
            <Button onClick={() => teach({ samples: [{ text, marks: [] }] })}>
              Teach a format from this page
            </Button>
          </div>
        )}
      </div>
    </Panel>
  );
}
