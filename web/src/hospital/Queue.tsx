// The wall's patients, from all incidents: inbound by ETA, and then those waiting to offload.

import { useSize } from "../command/useSize";
import { isAtTheDoor, isInbound } from "../patient/words";
import { byTime, classes } from "../ui/format";
import { Empty, Panel } from "../ui/parts";
import { drillsLast, type Listed, useOwnStatus } from "./arrivals";
import { type Fit, fit } from "./fitting";
import { PatientRow } from "./PatientRow";

const DENSITY = { 3: "roomy spacious", 2: "roomy", 1: "tight" };
const FLOWING: Fit = { lines: 2, columns: 1, overflows: false };

/** Counts patients. A drill's patients are never added to the real ones. */
export function tally(rows: Listed[]): string {
  const real = rows.filter(({ board }) => !board.incident.drill).length;
  const drill = rows.length - real;
  return drill ? `${real ? `${real}, and ` : ""}${drill} in a drill` : String(real);
}

export function Queue({ all, live }: { all: Listed[]; live: boolean }) {
  const [ref, size] = useSize();
  const target = useOwnStatus()?.offload_target_minutes;
  const inbound = all.filter(({ patient }) => isInbound(patient));
  const waiting = all.filter(({ patient }) => isAtTheDoor(patient));
  const rem = Number.parseFloat(getComputedStyle(document.documentElement).fontSize);
  // A narrow screen is in someone's hand, and scrolls like any page.
  const { lines, columns, overflows } =
    innerWidth < 900 ? FLOWING : fit(inbound.length, waiting.length, { ...size, rem });

  function list(title: string, rows: Listed[], time: "eta" | "arrived_at", empty: string) {
    // A mass casualty must not push an ordinary heart attack out of sight.
    const rank = ({ patient }: Listed) => Number(overflows && !patient.alert);
    rows.sort((a, b) => drillsLast(a, b) || rank(a) - rank(b) || byTime(a.patient[time], b.patient[time]));
    return (
      <Panel
        title={title}
        count={tally(rows)}
        subtitle={overflows && rows.length > 0 && "Alerts are first. Scroll for the rest."}
        scrolls={overflows && rows.length > 0}
      >
        {!rows.length && lines > 1 && (
          <Empty>{live ? empty : "Not known. This screen is not connected."}</Empty>
        )}
        <ul
          class="patient-rows"
          style={{ "--columns": columns, "--rows": Math.ceil(rows.length / columns) || 1 }}
        >
          {rows.map((row) => (
            <PatientRow
              key={row.patient.id}
              {...row}
              target={target}
              narrow={columns > 1}
              tight={lines === 1}
            />
          ))}
        </ul>
      </Panel>
    );
  }
  return (
    <div ref={ref} class={classes("wall-queue", DENSITY[lines], columns > 1 && "narrow")}>
      {list("Inbound", inbound, "eta", "No patient is en route.")}
      {list("Waiting to offload", waiting, "arrived_at", "No ambulance is waiting.")}
    </div>
  );
}
