import type { Schemas } from "../../api/types";
import { dotted } from "../../ui/format";
import { INCIDENT_TYPES } from "../../ui/labels";
import { Facts, Tag } from "../../ui/parts";

type PageReading = Schemas["PageReading"];

const SHAPES = {
  labeled: "Labeled lines",
  semicolons: "Semicolons",
  taught: "This format",
  unread: "Not read",
};

export function ShapeTag({ shape, format_name }: Pick<PageReading, "shape" | "format_name">) {
  return <Tag variant={shape === "unread" ? "warning" : "plain"}>{format_name || SHAPES[shape]}</Tag>;
}

export const meaningOf = ({ known, means }: Pick<Schemas["NamedUnit"], "known" | "means">) =>
  known ? means.join(", ") || "Ignored" : "Not known";

/** What a page would put on its call. */
export function Reading({ of }: { of: PageReading }) {
  const units = of.units.map((unit) => <div key={unit.name}>{`${unit.name}: ${meaningOf(unit)}`}</div>);
  const isUpdate = of.number && !of.nature;
  return (
    <div class="page-reading">
      <p>
        <ShapeTag {...of} /> {of.drill && <Tag variant="drill">DRILL</Tag>}{" "}
        {of.ends_call && <Tag variant="warning">Cancels or clears its call</Tag>}
      </p>
      {!of.address && !isUpdate && !of.ends_call && (
        <p>Muster finds no address here. The page would still open a call, with its whole text as a note.</p>
      )}
      <Facts
        of={{
          Nature: of.nature,
          Type: of.nature && (of.type ? INCIDENT_TYPES[of.type] : "Not known, so it opens as Other"),
          Address: of.address,
          Place: of.place_name,
          "Cross streets": of.cross_streets,
          District: of.district,
          GPS: of.position?.map((angle) => angle.toFixed(5)).join(", "),
          "Call number": of.number,
          Units: units.length > 0 && units,
          Caller: dotted(of.caller, of.phone),
          Notes: of.shape !== "unread" && of.notes.join("\n"),
        }}
      />
    </div>
  );
}
