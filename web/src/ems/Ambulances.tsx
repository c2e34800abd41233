import type { Unit } from "../api/types";
import { showUnit } from "../command/unitMenu";
import { useSize } from "../command/useSize";
import type { Board } from "../incident/board";
import { useStore } from "../live/store";
import { classes } from "../ui/format";
import { Button, Panel } from "../ui/parts";
import { showLoad } from "./Load";
import { isWide } from "./screen";
import { isAvailable, vehicleStatus, vehiclesOf } from "./vehicles";

const LINE_PX = 51;
const GAP_PX = 3;
const MOST_COLUMNS = 4;

interface Props {
  board: Board;
  selected?: Unit;
  select(unit: Unit | null): void;
}

export function Ambulances({ board, selected, select }: Props) {
  const [room, { width, height }] = useSize();
  const vehicles = vehiclesOf(board);
  const available = vehicles.filter((unit) => isAvailable(board, unit));
  const lines = Math.max(1, Math.floor((height + GAP_PX) / LINE_PX));
  const columns = Math.min(MOST_COLUMNS, Math.max(2, Math.ceil((vehicles.length + 1) / lines)));
  const narrow = useStore(isWide) && width / columns < 70;
  const canSend = board.may("patient.load");
  function tap(unit: Unit): void {
    if (unit.status === "on_scene" && canSend) select(unit.id === selected?.id ? null : unit);
    else showUnit(board, unit);
  }
  return (
    <Panel
      title="Ambulances"
      class="ambulances"
      scrolls
      tools={
        <small>
          {available.length} of {vehicles.length} available
        </small>
      }
    >
      <div ref={room} class="vehicles" style={{ "--columns": columns }}>
        {vehicles.map((unit) => (
          <Button
            key={unit.id}
            class={classes(
              "vehicle",
              available.includes(unit) && "is-available",
              unit.status !== "on_scene" && "is-away",
            )}
            data-meaning={`${unit.label}: ${vehicleStatus(board, unit)}`}
            aria-pressed={unit.id === selected?.id}
            onClick={() => tap(unit)}
          >
            <strong>{narrow ? unit.id.slice(unit.id.indexOf("/") + 1) : unit.label}</strong>{" "}
            <small>{vehicleStatus(board, unit)}</small>
          </Button>
        ))}
        <Button variant="quiet" class="vehicle" onClick={canSend ? () => showLoad(board, []) : undefined}>
          Other vehicle
        </Button>
      </div>
    </Panel>
  );
}
