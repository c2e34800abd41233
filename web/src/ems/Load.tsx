import { useState } from "preact/hooks";
import type { Schemas } from "../api/types";
import { type Board, useBoard } from "../incident/board";
import { useFetched, useReference } from "../live/fetched";
import { queue } from "../live/queue";
import { closeDialog, Dialog, showDialog } from "../ui/dialog";
import { Input, type Option } from "../ui/form";
import { words } from "../ui/format";
import { Button } from "../ui/parts";
import { waiting } from "./patients";

const CARRIERS = ["ambulance", "helicopter", "bus", "police", "boat"];
const OTHER = "other";

export function showLoad(board: Board, tags: string[]): void {
  showDialog(<LiveLoad id={board.id} first={tags} />);
}

function LiveLoad({ id, first }: { id: number; first: string[] }) {
  const { board } = useBoard(id);
  return board && <Load board={board} first={first} />;
}

/** Those waiting when the dialog opened, with any whose triage is still on this device, less any who have left on it. */
function candidates(board: Board): Option[] {
  const unsent = queue.value.filter(({ incident, refused }) => incident === board.id && !refused);
  const left = unsent.flatMap(({ action, fields }) =>
    action === "patient.load" ? (fields.tags as string[]) : [],
  );
  const known = waiting(board.state).map(
    ({ tag, category }): Option => [tag, `${tag} ${words(category ?? "no colour")}`],
  );
  const local = unsent
    .filter(({ action, fields }) => action === "patient.triage" && fields.tag)
    .map(({ fields }): Option => [String(fields.tag), `${fields.tag} (unsent)`]);
  return [...new Map([...local, ...known])].filter(([tag]) => !left.includes(tag));
}

function Load({ board, first }: { board: Board; first: string[] }) {
  const [patients] = useState(() => candidates(board));
  const [vehicles] = useState(() =>
    board.working.filter(({ kind, status }) => CARRIERS.includes(kind) && status !== "releasing"),
  );
  const [tags, setTags] = useState(first);
  const [more, setMore] = useState(!first.length);
  const [unit, setUnit] = useState(
    () => vehicles.find(({ id }) => id === board.myUnit?.id && !board.inCharge)?.id,
  );
  const [vehicle, setVehicle] = useState("");
  const [chosen, choose] = useState<string | null>(null);
  const [error, setError] = useState("");

  const worst = patients.find(([tag]) => tags.includes(tag))?.[0];
  const advice = useFetched<Schemas["Destinations"]>(
    worst ? `incidents/${board.id}/advice/?tag=${encodeURIComponent(worst)}` : null,
  )?.hospitals;
  const listed = useReference<Schemas["Listings"]>("directory/")?.hospitals ?? [];
  const told = Object.values(board.state.hospital).map(({ id, name }) => ({ code: id, name, reason: "" }));
  const offered = advice ?? told;
  const hospital = chosen ?? advice?.[0]?.code;
  const elsewhere = listed.filter(({ code }) => !offered.some((one) => one.code === code));

  function depart(): void {
    if (!tags.length || !unit || !hospital)
      return setError("Choose the patients, a vehicle and a destination.");
    const carrier = unit === OTHER ? { vehicle } : { unit };
    board
      .act("patient.load", { tags, hospital, ...carrier })
      .then(closeDialog, (problem) => setError(problem.message));
  }

  const carriers = vehicles.map(
    ({ id, label, status, aboard }): Option => [
      id,
      status === "on_scene" ? label : `${label} (${aboard ? `${aboard} aboard` : "not on scene"})`,
    ],
  );
  return (
    <Dialog title="Send to hospital">
      <div class="fields">
        <Input
          field={{
            name: "tags",
            label: "Patients",
            kind: "many",
            options: more ? patients : patients.filter(([tag]) => first.includes(tag)),
          }}
          value={tags}
          set={(value) => setTags(value as string[])}
        />
        {!more && patients.length > 1 && (
          <Button look="quiet" press={() => setMore(true)}>
            Add more to this vehicle
          </Button>
        )}
        <Input
          field={{
            name: "unit",
            label: "Vehicle",
            kind: "one",
            options: [...carriers, [OTHER, "Another vehicle"]],
          }}
          value={unit}
          set={(value) => setUnit(String(value))}
        />
        {unit === OTHER && (
          <Input
            field={{ name: "vehicle", label: "Which vehicle" }}
            value={vehicle}
            set={(value) => setVehicle(String(value))}
          />
        )}
        <fieldset class="choices destinations">
          <legend>Destination{advice && `, best first for ${worst}. This is only advice`}</legend>
          {offered.map(({ code, name, reason }) => (
            <label key={code} class="check">
              <input type="radio" name="hospital" checked={hospital === code} onChange={() => choose(code)} />
              <span>
                {name}
                <small>{reason}</small>
              </span>
            </label>
          ))}
        </fieldset>
        {elsewhere.length > 0 && (
          <Input
            field={{
              name: "hospital",
              label: "Somewhere else",
              kind: "one",
              options: elsewhere.map(({ code, name }) => [code, name]),
            }}
            value={chosen}
            set={(value) => choose(String(value))}
          />
        )}
      </div>
      <footer>
        {error && (
          <p class="error" role="alert">
            {error}
          </p>
        )}
        <Button look="primary" press={depart}>
          Go
        </Button>
      </footer>
    </Dialog>
  );
}
