import type { ComponentChildren } from "preact";
import { timeOfDay } from "../ui/format";
import { arrow, READINGS, type Vitals } from "./words";

interface Props {
  sets: Vitals[];
  timezone: string;
  /** What goes at the end of a set's row, such as a way to strike it out. */
  after?(set: Vitals): ComponentChildren;
}

/** Every set of vitals, newest first. */
export function VitalsTrend({ sets, timezone, after }: Props) {
  const taken = Object.entries(READINGS).filter(([, { text }]) => sets.some(text));
  if (!taken.length) return null;
  const rows = sets.map((set, index) => (
    <tr key={set.id}>
      <th scope="row">{timeOfDay(set.at, timezone)}</th>
      {taken.map(([label, { text, trend }]) => (
        <td key={label}>{text(set) && `${text(set)}${arrow(sets.slice(0, index + 1).map(trend))}`}</td>
      ))}
      {after && <td>{after(set)}</td>}
    </tr>
  ));
  return (
    // biome-ignore lint/a11y/noNoninteractiveTabindex: A keyboard must be able to scroll it.
    <section class="vitals-trend" aria-label="Vitals" tabIndex={0}>
      <table>
        <thead>
          <tr>
            <th scope="col">Time</th>
            {taken.map(([label]) => (
              <th key={label} scope="col">
                {label}
              </th>
            ))}
            {after && <td />}
          </tr>
        </thead>
        <tbody>{rows.reverse()}</tbody>
      </table>
    </section>
  );
}
