import source from "../styles/tokens.css?raw";
import { ICON_NAMES, Icon } from "../ui/Icon";
import { Specimen } from "./Specimen";

// Read from the stylesheet, so that a new token appears here by itself. Its first value is the usual one.
const declared = [...source.matchAll(/(--[\w-]+): ([^;]+);/g)].map(([, name = "", value = ""]) => ({
  name,
  value,
}));
const TOKENS = declared.filter((token) => token === declared.find(({ name }) => name === token.name));
const named = (prefix: string) => TOKENS.filter(({ name }) => name.startsWith(prefix));

export function Foundations() {
  return (
    <>
      <Specimen title="Type" use="One font, Inter, in one scale. A wall display enlarges the whole scale.">
        {named("--text").map(({ name, value }) => (
          <p key={name} class="scale-step">
            <small>
              {name} · {value}
            </small>
            <strong style={{ fontSize: `var(${name})` }}>Engine 1</strong>
          </p>
        ))}
      </Specimen>
      <Specimen title="Space and corners" use="Every margin, padding, gap and corner is one of these.">
        {[...named("--space"), ...named("--touch")].map(({ name, value }) => (
          <p key={name} class="scale-step">
            <small>
              {name} · {value}
            </small>
            <span class="ruler" style={{ width: `var(${name})` }} />
          </p>
        ))}
        <div class="swatches">
          {named("--radius").map(({ name }) => (
            <small key={name}>
              <span class="swatch" style={{ borderRadius: `var(${name})` }} />
              {name}
            </small>
          ))}
        </div>
      </Specimen>
      <Specimen
        title="Color"
        use="Color means state. Red is an alarm or a red patient, amber needs you, and green is done."
      >
        <div class="swatches">
          {TOKENS.filter(({ value }) => value.startsWith("#")).map(({ name }) => (
            <small key={name}>
              <span class="swatch" style={{ background: `var(${name})` }} />
              {name}
            </small>
          ))}
        </div>
      </Specimen>
      <Specimen title="Icons" use="Tabler's outline set. An icon takes the size and color of its text.">
        <div class="swatches">
          {ICON_NAMES.map((name) => (
            <small key={name}>
              <Icon name={name} />
              {name}
            </small>
          ))}
        </div>
      </Specimen>
    </>
  );
}
