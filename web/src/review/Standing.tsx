import type { Board } from "../incident/board";
import { offerForm } from "../incident/forms";
import { datedTime, dayOf } from "../incident/LogTime";
import { dotted, humanize, numberOf } from "../ui/format";
import { INCIDENT_ICONS } from "../ui/labels";
import { Button, LinkButton, Panel, Strip } from "../ui/parts";

/** Which incident this is, and whether it is open, closed or merged. */
export function Standing({ board }: { board: Board }) {
  const { type, opened_at, closed_at, merged_into, merged_into_number, merged_from = [] } = board.incident;
  const survivor = numberOf({ number: merged_into_number });
  const ended = closed_at
    ? `${merged_into ? "Merged" : "Closed"} ${datedTime(board, closed_at)}`
    : "Still open";
  return (
    <Panel
      title={dotted(numberOf(board.incident), humanize(type))}
      icon={INCIDENT_ICONS[type]}
      subtitle={dotted(`Opened ${dayOf(board, opened_at)} ${board.time(opened_at)}`, ended)}
      class="standing"
      tools={
        closed_at &&
        !merged_into && (
          <Button icon="undo" onClick={offerForm(board, "incident.reopen")}>
            Reopen
          </Button>
        )
      }
    >
      {merged_into && (
        <Strip
          variant="warning"
          actions={<LinkButton to={`/incidents/${merged_into}/review`}>Go to {survivor}</LinkButton>}
        >
          This incident was merged into {survivor}. Its units and patients are in that incident's reports.
        </Strip>
      )}
      {merged_from.map((merged) => (
        <Strip
          key={merged.id}
          actions={<LinkButton to={`/incidents/${merged.id}/review`}>Log of {numberOf(merged)}</LinkButton>}
        >
          {numberOf(merged)} at {merged.address} was merged into this incident. These reports cover both.
        </Strip>
      ))}
    </Panel>
  );
}
