import type { Schemas } from "../api/types";
import type { Board } from "../incident/board";
import { useFetched } from "../live/fetched";
import { stopwatch } from "../ui/format";
import { Empty, Facts, Panel } from "../ui/parts";
import { Replay } from "./Replay";
import { Reports } from "./Reports";

type Review = Schemas["Review"];

const TICKS = 4;

export function ReviewScreen({ board }: { board: Board }) {
  const review = useFetched<Review>(`incidents/${board.id}/review/`, board.open);
  const took = ({ seconds, note }: Schemas["Measure"]) =>
    seconds === null ? note || "Not recorded" : `${stopwatch(seconds * 1000)} ${note}`;
  return (
    <main class="review">
      <Reports board={board} />
      {!review && <Empty>The review needs a connection.</Empty>}
      {review && (
        <>
          <Panel title="Times">
            <Facts
              of={Object.fromEntries(
                review.measures.map((measure, index) => [`${index + 1}. ${measure.title}`, took(measure)]),
              )}
            />
          </Panel>
          <Timeline board={board} review={review} />
          <Flows flows={review.flows} />
          <Findings board={board} title="Overrides" findings={review.overrides} />
          <Findings board={board} title="Departures from procedure" findings={review.departures} />
          <Replay board={board} />
        </>
      )}
    </main>
  );
}

function Timeline({ board, review }: { board: Board; review: Review }) {
  const start = Date.parse(review.start);
  const length = Date.parse(review.end) - start;
  const share = (at: string) => Math.min(100, Math.max(0, ((Date.parse(at) - start) / length) * 100));
  return (
    <Panel title="Command and units" class="timeline">
      <div>
        <span />
        <div class="ticks">
          {Array.from({ length: TICKS }, (_, n) => (
            <time key={n}>{board.time(start + (length * n) / TICKS)}</time>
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
      <ul class="rows">
        {findings.map(({ at, who, text }) => (
          <li key={at + text}>
            <time>{board.time(at)}</time>
            <div>
              {text}
              <small>{who}</small>
            </div>
          </li>
        ))}
      </ul>
    </Panel>
  );
}
