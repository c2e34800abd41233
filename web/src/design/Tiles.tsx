import { Tile, type TileFacts } from "../command/Tile";
import { classes } from "../ui/format";
import { doNothing, Specimen } from "./Specimen";

const tile = (number: number, doing: string, more: Partial<TileFacts> = {}): TileFacts => ({
  label: `Engine ${number}`,
  short: `E${number}`,
  icon: "engine",
  doing,
  tone: "plain",
  count: { text: "4", kind: "size" },
  time: "6:30",
  ...more,
});
const FULL = { left: 0.8, text: "3:10", level: "full" } as const;
const LOW = { left: 0.3, text: "12:08", level: "low" } as const;
const OUT = { left: 0, text: "18:45", level: "out" } as const;

const SELECTED = tile(2, "Selected", { air: FULL });
const TILES = [
  tile(1, "On air", { air: FULL }),
  SELECTED,
  tile(3, "En route", { tone: "en-route" }),
  tile(4, "Has an order", { tone: "order" }),
  tile(5, "Low on air", { air: LOW }),
  tile(6, "Out of air", { tone: "alarm", air: OUT }),
  tile(7, "Owes a PAR", { tone: "needs-you", count: { text: "4?", kind: "owed" } }),
  tile(8, "Answered", { count: { text: "4", kind: "answered" } }),
  tile(9, "Short count", { tone: "alarm", count: { text: "3/4", kind: "wrong" } }),
  tile(10, "MAYDAY", { tone: "mayday", air: LOW }),
  tile(11, "Not sent", { notSent: true }),
];

export function Tiles() {
  return (
    <Specimen
      title="Tile"
      use="A crew on the command board, with room and without. It shows as much as fits."
    >
      {["roomy", "narrow"].map((width) => (
        <div key={width} class={classes("tiles", width)}>
          {TILES.map((facts) => (
            <Tile key={facts.label} facts={facts} selected={facts === SELECTED} onClick={doNothing} />
          ))}
        </div>
      ))}
    </Specimen>
  );
}
