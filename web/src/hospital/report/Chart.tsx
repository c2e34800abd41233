import { dayOf, daysOf, type Figures, scaleTop } from "./words";

interface Series {
  name: string;
  /** An outline is drawn behind a solid bar, so that two series differ by more than color. */
  variant: "solid" | "outline";
  of(part: Figures): number | null;
}

interface Props {
  /** What a screen reader hears. The table by date has every value. */
  summary: string;
  parts: Figures[];
  series: Series[];
  line?: { name: string; at: number };
}

const MOST_DATES = 4;

/** A bar for each day or week. One with no measurement has no bar. */
export function Chart({ summary, parts, series, line }: Props) {
  const top = scaleTop(
    Math.max(line?.at ?? 0, ...parts.flatMap((part) => series.map(({ of }) => of(part) ?? 0))),
  );
  const share = (value: number) => `${(100 * value) / top}%`;
  const labelEvery = Math.ceil(parts.length / MOST_DATES);
  return (
    <figure class="bar-chart" role="img" aria-label={summary}>
      <div class="bar-scale">
        <span>{top}</span>
        <span>{top / 2}</span>
        <span>0</span>
      </div>
      <div class="bar-plot">
        {parts.map((part, index) => (
          <div
            key={part.first}
            title={[daysOf(part), ...series.map(({ name, of }) => `${name}: ${of(part) ?? "none"}`)].join(
              "\n",
            )}
          >
            {series.map(({ name, variant, of }) => {
              const value = of(part);
              return value !== null && <i key={name} class={variant} style={{ height: share(value) }} />;
            })}
            {index % labelEvery === 0 && <span>{dayOf(part.first)}</span>}
          </div>
        ))}
        {line && <i class="dashed" style={{ bottom: share(line.at) }} />}
      </div>
      <div class="bar-key">
        {[...series, ...(line ? [{ name: line.name, variant: "dashed" }] : [])].map(({ name, variant }) => (
          <span key={name}>
            <i class={variant} /> {name}
          </span>
        ))}
      </div>
    </figure>
  );
}
