import type { Schemas } from "../../api/types";
import { SERVICES } from "../../hospitals/standing";
import { ALERT_KINDS } from "../../patient/words";
import { optionsOf } from "../../ui/fields";
import { plural } from "../../ui/format";
import { Empty, Panel } from "../../ui/parts";
import { Chart } from "./Chart";
import { daysOf, inMinutes, inSeconds, type Report } from "./words";

type Cell = string | number;

function Table({ name, columns, rows }: { name: string; columns: string[]; rows: Cell[][] }) {
  return (
    // biome-ignore lint/a11y/noNoninteractiveTabindex: a keyboard must be able to scroll a wide table.
    <section class="figures-table" aria-label={name} tabIndex={0}>
      <table>
        <thead>
          <tr>
            {columns.map((column) => (
              <th key={column} scope="col">
                {column}
              </th>
            ))}
          </tr>
        </thead>
        <tbody>
          {rows.map(([heading, ...cells]) => (
            <tr key={heading}>
              <th scope="row">{heading}</th>
              {cells.map((cell, index) => (
                <td key={index} class={cell ? undefined : "zero"}>
                  {cell}
                </td>
              ))}
            </tr>
          ))}
        </tbody>
      </table>
    </section>
  );
}

const stepOf = ({ parts: [part] }: Report) => (part?.first === part?.last ? "day" : "week");

export function Headlines({ report: { whole } }: { report: Report }) {
  const headlines = {
    Alerts: whole.alerts.total,
    "Median to acknowledge": inSeconds(whole.alerts.acknowledge_seconds.median),
    "Median offload": inMinutes(whole.offload.minutes.median),
    "90th percentile offload": inMinutes(whole.offload.minutes.p90),
  };
  return (
    <dl class="headlines">
      {Object.entries(headlines).map(([label, value]) => (
        <div key={label}>
          <dt>{label}</dt>
          <dd>{value}</dd>
        </div>
      ))}
    </dl>
  );
}

export function Offloads({ report }: { report: Report }) {
  const { minutes, over_target, no_arrival_time, still_waiting } = report.whole.offload;
  const target = report.offload_target_minutes;
  return (
    <Panel title="Offload time">
      {minutes.timed ? (
        <Chart
          summary={`Offload minutes by ${stepOf(report)}. Over the period the median was ${minutes.median}, and the 90th percentile was ${minutes.p90}. The table by date has each value.`}
          parts={report.parts}
          series={[
            { name: "90th percentile", variant: "outline", of: ({ offload }) => offload.minutes.p90 },
            {
              name: `Median minutes, by ${stepOf(report)}`,
              variant: "solid",
              of: ({ offload }) => offload.minutes.median,
            },
          ]}
          line={{ name: `Target of ${target} min`, at: target }}
        />
      ) : (
        <Empty>No offload was timed in this period.</Empty>
      )}
      <p>
        {plural(minutes.timed, "offload was", "offloads were")} timed, and {over_target} took more than{" "}
        {target} min. Left out: {no_arrival_time} with no arrival time, and {still_waiting} still waiting.
      </p>
      <small>
        An offload runs from Arrived to Care transferred. Walk-ins are not counted. Percentiles use linear
        interpolation, as a spreadsheet's PERCENTILE.INC does.
      </small>
    </Panel>
  );
}

const alertRow = (name: string, of: Schemas["AlertFigures"]): Cell[] => [
  name,
  of.total,
  of.arrived,
  of.en_route,
  of.redirected,
  of.canceled,
  inSeconds(of.acknowledge_seconds.median),
  inSeconds(of.acknowledge_seconds.p90),
  of.not_acknowledged,
];

export function Alerts({ report }: { report: Report }) {
  const { alerts, alerts_by_kind } = report.whole;
  const kinds = optionsOf(ALERT_KINDS).flatMap(([kind, name]) => {
    const figures = alerts_by_kind[kind];
    return figures?.total ? [alertRow(name, figures)] : [];
  });
  if (!alerts.total)
    return (
      <Panel title="Alerts by kind">
        <Empty>No alert was sent in this period.</Empty>
      </Panel>
    );
  return (
    <Panel title="Alerts by kind">
      <Chart
        summary={`Alerts by ${stepOf(report)}, ${alerts.total} in all. The table by date has each value.`}
        parts={report.parts}
        series={[
          { name: `Alerts, by ${stepOf(report)}`, variant: "solid", of: (part) => part.alerts.total || null },
        ]}
      />
      <Table
        name="Each kind of alert"
        columns={[
          "Kind",
          "Alerts",
          "Arrived",
          "En route",
          "Redirected",
          "Canceled",
          "Median to acknowledge",
          "90th percentile",
          "Not acknowledged",
        ]}
        rows={[...kinds, alertRow("All", alerts)]}
      />
      <small>
        An alert counts once, under the last kind that the hospital was told. Time to acknowledge runs from
        its first notice.
      </small>
    </Panel>
  );
}

export function Diversions({ report }: { report: Report }) {
  const hours = report.whole.diversion_hours;
  const rows = optionsOf(SERVICES).flatMap(([service, name]) =>
    hours[service] ? [[name, hours[service]]] : [],
  );
  return (
    <Panel title="Diversion hours">
      {rows.length ? (
        <>
          <Table name="Each service" columns={["Service", "Hours"]} rows={rows} />
          <small>
            Each service is counted by itself, so hours that overlap should not be added together.
          </small>
        </>
      ) : (
        <Empty>No diversion was recorded in this period.</Empty>
      )}
    </Panel>
  );
}

export function ByDate({ report }: { report: Report }) {
  const busy = report.parts.filter(({ alerts, offload }) => alerts.total || offload.minutes.timed);
  if (!busy.length) return null;
  return (
    <Panel title="By date" subtitle={`A ${stepOf(report)} with no alert and no timed offload is left out`}>
      <Table
        name="Each date"
        columns={["Date", "Alerts", "Offloads timed", "Median offload", "90th percentile"]}
        rows={busy.map((part) => {
          const { timed, median, p90 } = part.offload.minutes;
          return [daysOf(part), part.alerts.total, timed, inMinutes(median), inMinutes(p90)];
        })}
      />
    </Panel>
  );
}
