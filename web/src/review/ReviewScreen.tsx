import type { Schemas } from "../api/types";
import type { Board } from "../incident/board";
import { offerForm } from "../incident/forms";
import { Log } from "../incident/Log";
import { datedTime, LogTime } from "../incident/LogTime";
import { useFetched } from "../live/fetched";
import { showMenu } from "../ui/dialog";
import { classes, stopwatch } from "../ui/format";
import { Button, type ClickHandler, Empty, Facts, Panel, Row, Rows } from "../ui/parts";
import { Replay } from "./Replay";
import { Reports } from "./Reports";
import { Standing } from "./Standing";
import "../styles/review-parts.css";

type Review = Schemas["Review"];

const TICKS = 4;
const CHANGES_THE_REVIEW = ["log.correct_time", "log.undo", "unit.swap", "incident.merge"];

export function ReviewScreen({ board }: { board: Board }) {
  // It is worked out again when the record is put right.
  const corrected = board.log.findLast(({ type }) => CHANGES_THE_REVIEW.includes(type))?.seq;
  const review = useFetched<Review>(`incidents/${board.id}/review/`, `${board.open} ${corrected}`);
  const merged = !!board.incident.merged_into;
  return (
    <main class="review">
      <Standing board={board} />
      {!merged && <Reports board={board} />}
      {!review && <Empty>The review needs a connection.</Empty>}
      {review && !merged && (
        <>
          <Times measures={review.measures} />
          <Timeline board={board} review={review} />
          <Flows flows={review.flows} />
          <Findings board={board} title="Overrides" findings={review.overrides} />
          <Findings board={board} title="Departures from procedure" findings={review.departures} />
        </>
      )}
      <Log board={board} />
      {review && <Replay board={board} />}
    </main>
  );
}

function Times({ measures }: { measures: Review["measures"] }) {
  return (
    <Panel title="Times">
      <dl class="measures">
        {measures.map(({ title, seconds, note }, index) => (
          <div key={`${index} ${title}`} class={classes(seconds === null && "unknown")}>
            <dt>{title}</dt>
            <dd>
              {seconds !== null && <strong>{stopwatch(seconds * 1000)} </strong>}
              <small>{note || (seconds === null && "Not recorded")}</small>
            </dd>
          </div>
        ))}
      </dl>
    </Panel>
  );
}

function Timeline({ board, review }: { board: Board; review: Review }) {
  const start = Date.parse(review.start);
  const length = Date.parse(review.end) - start;
  const swaps = board.units.map(({ id, label }): [string, ClickHandler] => [
    label,
    offerForm(board, "unit.swap", { unit: id }),
  ]);
  const share = (at: string) => Math.min(100, Math.max(0, ((Date.parse(at) - start) / length) * 100));
  return (
    <Panel
      title="Command and units"
      class="timeline"
      tools={
        <Button
          onClick={
            swaps.some(([, offered]) => offered)
              ? () => showMenu("Which unit was entered wrong?", swaps)
              : undefined
          }
        >
          Wrong call sign
        </Button>
      }
    >
      <div>
        <span />
        <div class="ticks">
          {Array.from({ length: TICKS }, (_, n) => (
            <time key={n}>{datedTime(board, start + (length * n) / TICKS)}</time>
          ))}
        </div>
      </div>
      {review.lanes.map(({ title, spans }) => (
        <div key={title}>
          <strong>{title}</strong>
          <div class="track">
            {spans.map((span) => (
              <span
                key={span.start + span.text}
                class={`span-${span.kind}`}
                style={{ left: `${share(span.start)}%`, width: `${share(span.end) - share(span.start)}%` }}
              >
                {span.text}
              </span>
            ))}
          </div>
        </div>
      ))}
    </Panel>
  );
}

function Flows({ flows }: { flows: Review["flows"] }) {
  return (
    <Panel title="Patients by hospital">
      {!flows.length && <Empty>No hospital was alerted.</Empty>}
      <Facts
        of={Object.fromEntries(
          flows.map(({ hospital, red, yellow, green, other, walk_ins }) => [
            hospital,
            `${red} red, ${yellow} yellow, ${green} green, ${other} other. Walk-ins among them: ${walk_ins}.`,
          ]),
        )}
      />
    </Panel>
  );
}

function Findings({
  board,
  title,
  findings,
}: {
  board: Board;
  title: string;
  findings: Review["overrides"];
}) {
  return (
    <Panel title={title}>
      {!findings.length && <Empty>None.</Empty>}
      <Rows>
        {findings.map(({ at, who, text }) => (
          <Row key={at + text} lead={<LogTime board={board} at={at} />} detail={who}>
            {text}
          </Row>
        ))}
      </Rows>
    </Panel>
  );
}
