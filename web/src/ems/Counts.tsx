import type { Colour, Patient } from "../api/types";
import type { Board } from "../incident/board";
import { useNow } from "../live/clock";
import { Link } from "../shell/router";
import { age, counted, words } from "../ui/format";
import { COLOURS, ColourTag, NotSent } from "../ui/parts";
import { patientsOf } from "./patients";

const PLACES: [string, Patient["status"][]][] = [
  ["Scene", ["on_scene"]],
  ["En route", ["en_route"]],
  ["Hospital", ["received"]],
  ["Other", ["refused", "deceased"]],
];

export function Counts({ board }: { board: Board }) {
  const patients = patientsOf(board.state);
  const estimate = board.state.estimate.estimate;
  const now = useNow();
  const rows = [...COLOURS, null].filter(
    (colour, index) => index < 3 || patients.some(({ category }) => category === colour),
  );
  const places = PLACES.filter(
    ([, statuses], index) => index < 3 || patients.some(({ status }) => statuses.includes(status)),
  );
  const cells = (among: Patient[]) => (
    <>
      {places.map(([title, statuses]) => (
        <td key={title}>{among.filter(({ status }) => statuses.includes(status)).length}</td>
      ))}
      <td class="total">{among.length}</td>
    </>
  );
  return (
    <>
      <table class="counts">
        <thead>
          <tr>
            <th scope="col">Colour</th>
            {places.map(([title]) => (
              <th key={title} scope="col">
                {title}
              </th>
            ))}
            <th scope="col">All</th>
          </tr>
        </thead>
        <tbody>
          {rows.map((colour) => (
            <tr key={colour}>
              <th scope="row">
                <ColourTag colour={colour} />
              </th>
              {cells(patients.filter(({ category }) => category === colour))}
            </tr>
          ))}
          <tr class="total">
            <th scope="row">All</th>
            {cells(patients)}
          </tr>
        </tbody>
      </table>
      <NotSentNote board={board} />
      <p class="estimate">
        {estimate ? (
          <>
            Rough count:{" "}
            <strong>
              {estimate.red} red, {estimate.yellow} yellow, {estimate.green} green
            </strong>
            <small>
              {estimate.by}, {age(now - Date.parse(estimate.at))}
            </small>
          </>
        ) : (
          "No rough count has been sent."
        )}
      </p>
    </>
  );
}

function NotSentNote({ board }: { board: Board }) {
  const count = patientsOf(board.state).filter((patient) => board.isNotSent(patient)).length;
  if (!count) return null;
  return (
    <small>
      <NotSent /> These counts include changes to {counted(count, "patient")} that only this device has.
    </small>
  );
}

export function PatientTally({ board }: { board: Board }) {
  const patients = patientsOf(board.state);
  const of = (colour: Colour) => patients.filter(({ category }) => category === colour);
  return (
    <>
      <Link to={`/incidents/${board.id}/ems`} class="tally">
        {COLOURS.filter((colour, index) => index < 3 || of(colour).length).map((colour) => (
          <span key={colour} class={`colour ${colour}`}>
            <strong>{of(colour).length}</strong> {words(colour)}
            <small>{of(colour).filter(({ status }) => status === "on_scene").length} on scene</small>
          </span>
        ))}
      </Link>
      <NotSentNote board={board} />
    </>
  );
}
