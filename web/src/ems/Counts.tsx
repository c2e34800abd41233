import type { Color, Patient } from "../api/types";
import type { Board } from "../incident/board";
import { useNow } from "../live/clock";
import { standingAlerts } from "../scenes/totals";
import { Link } from "../shell/router";
import { classes, plural, timeAgo } from "../ui/format";
import { COLORS } from "../ui/labels";
import { ColorCount, ColorTag, NotSent } from "../ui/parts";
import { patientsOf } from "./patients";

const PLACES: [string, Patient["status"][]][] = [
  ["Scene", ["on_scene"]],
  ["En route", ["en_route"]],
  ["Hospital", ["received"]],
  ["Other", ["refused", "deceased"]],
];

const Cell = ({ count, total }: { count: number; total?: boolean }) => (
  <td class={classes(total && "total", !count && "faint")}>{count}</td>
);

export function Counts({ board }: { board: Board }) {
  const patients = patientsOf(board.state);
  const rows = [...COLORS, null].filter(
    (color, index) => index < 3 || patients.some(({ category }) => category === color),
  );
  const places = PLACES.filter(
    ([, statuses], index) => index < 3 || patients.some(({ status }) => statuses.includes(status)),
  );
  const cells = (among: Patient[]) => (
    <>
      {places.map(([title, statuses]) => (
        <Cell key={title} count={among.filter(({ status }) => statuses.includes(status)).length} />
      ))}
      <Cell total count={among.length} />
    </>
  );
  return (
    <>
      <table class="counts">
        <thead>
          <tr>
            <th scope="col">Color</th>
            {places.map(([title]) => (
              <th key={title} scope="col">
                {title}
              </th>
            ))}
            <th scope="col">All</th>
          </tr>
        </thead>
        <tbody>
          {rows.map((color) => (
            <tr key={color}>
              <th scope="row">
                <ColorTag color={color} />
              </th>
              {cells(patients.filter(({ category }) => category === color))}
            </tr>
          ))}
          <tr class="total">
            <th scope="row">All</th>
            {cells(patients)}
          </tr>
        </tbody>
      </table>
      <NotSentNote board={board} />
    </>
  );
}

export function Estimate({ board }: { board: Board }) {
  const estimate = board.state.estimate.estimate;
  const now = useNow();
  const raisers = standingAlerts(board).map(({ hospital_name }) => hospital_name);
  const unsent = raisers.length
    ? `No count from the scene yet. Walk-ins reported by ${raisers.join(", ")}.`
    : "No MCI alert has been sent.";
  return (
    <p class="estimate">
      {estimate ? (
        <>
          {estimate.from_hospitals ? "Hospital walk-ins only:" : "MCI count:"}{" "}
          <strong>
            {estimate.red} red, {estimate.yellow} yellow, {estimate.green} green
          </strong>{" "}
          <small>
            {estimate.by}, {timeAgo(now - Date.parse(estimate.at))}
          </small>
        </>
      ) : (
        unsent
      )}
    </p>
  );
}

export function NotSentNote({ board }: { board: Board }) {
  const count = patientsOf(board.state).filter((patient) => board.isNotSent(patient)).length;
  if (!count) return null;
  return (
    <small>
      <NotSent /> These counts include changes to {plural(count, "patient")} that only this device has.
    </small>
  );
}

export function PatientTally({ board }: { board: Board }) {
  const patients = patientsOf(board.state);
  const of = (color: Color) => patients.filter(({ category }) => category === color);
  return (
    <>
      <Link to={`/incidents/${board.id}/ems`} class="color-counts tally">
        {COLORS.filter((color, index) => index < 3 || of(color).length).map((color) => (
          <ColorCount
            key={color}
            color={color}
            count={of(color).length}
            detail={`${of(color).filter(({ status }) => status === "on_scene").length} on scene`}
          />
        ))}
      </Link>
      <NotSentNote board={board} />
    </>
  );
}
