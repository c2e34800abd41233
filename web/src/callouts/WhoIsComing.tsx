// Who is coming, for an officer, for dispatch and for the others who were paged.

import { showLive } from "../command/LiveDialog";
import type { Board } from "../incident/board";
import { msSince, msUntil, useNow } from "../live/clock";
import { overview } from "../live/overview";
import { useStore } from "../live/store";
import { showMenu } from "../ui/dialog";
import { dotted, stopwatch, timeAgo } from "../ui/format";
import { valuesOf } from "../ui/labels";
import { Button, ButtonRow, Empty, LinkButton, NotSent, Row, Rows, Tag } from "../ui/parts";
import { needsFirstPage } from ".";
import { PageButton } from "./PageButton";
import {
  ANSWERS,
  type Answer,
  type Callout,
  countsOf,
  having,
  isComing,
  type Member,
  OTHERS,
  qualificationsOf,
  TURNOUTS,
} from "./turnout";
import "../styles/callouts.css";

/** Someone who has since joined another call's crew is not coming to this one. */
function useMembers(board: Board, agency: string): Member[] {
  const riding = useStore(overview)?.riding ?? {};
  return Object.values(board.state.callout_member).filter(
    (one) => one.agency === agency && !(isComing(one) && (riding[one.id] ?? board.id) !== board.id),
  );
}

export function StageTag({ callout: { stage, needed } }: { callout: Callout }) {
  if (stage === "too_few") return <Tag variant="alarm">Too few: {needed} needed</Tag>;
  if (stage === "repeated") return <Tag variant="warning">Paged again</Tag>;
  return stage === "over" ? <Tag>Over</Tag> : null;
}

/** One line for each agency, with a way to the whole list. */
export function Summaries({ board }: { board: Board }) {
  const callouts = Object.values(board.state.callout).filter(({ stage }) => stage !== "over");
  return (
    <Rows class="callouts">
      {needsFirstPage(board) && (
        <Row actions={<PageButton board={board} agency={board.incident.agency} />}>
          <b>Nobody has been paged</b>
        </Row>
      )}
      {callouts.map((callout) => (
        <Summary key={callout.id} board={board} callout={callout} />
      ))}
    </Rows>
  );
}

function Summary({ board, callout }: { board: Board; callout: Callout }) {
  const members = useMembers(board, callout.id);
  const coming = [...having(members, "station"), ...having(members, "scene")];
  const named = coming.map(
    (one) => one.name + (one.qualifications.length ? ` (${qualificationsOf(one)})` : ""),
  );
  const open = (): void =>
    showLive(board, `Who is coming from ${callout.agency_name}`, ({ board }) => (
      <WhoIsComing board={board} agency={callout.id} afterRecording={open} />
    ));
  return (
    <Row
      detail={dotted(named.join(", "), countsOf(members, ...OTHERS))}
      actions={
        <div class="page-actions">
          <Button aria-label={`Who is coming from ${callout.agency_name}`} onClick={open}>
            Who
          </Button>
          <PageButton board={board} agency={callout.id} />
          {members.some(({ id, tablet }) => id === board.me.username && !tablet) && (
            <LinkButton to={`/call/${board.id}`}>My answer</LinkButton>
          )}
        </div>
      }
    >
      <b>
        {callout.agency_name}: {coming.length} coming
      </b>{" "}
      <StageTag callout={callout} />
    </Row>
  );
}

interface Props {
  board: Board;
  agency: string;
  /** For a dialog, whose place the question takes. Answers come by radio one after another. */
  afterRecording?(): void;
}

export function WhoIsComing({ board, agency, afterRecording }: Props) {
  useNow();
  const members = useMembers(board, agency);
  const callout = board.state.callout[agency];
  const groups = valuesOf(TURNOUTS).filter((turnout) => having(members, turnout).length);
  return (
    <div class="who-is-coming">
      {callout?.paged_at && (
        <p>
          <StageTag callout={callout} /> Paged at {board.time(callout.paged_at)}. {nextStep(callout)}
        </p>
      )}
      {!groups.length && (
        <Empty>{callout?.paged_at ? "Nobody could be paged." : "Nobody has been paged."}</Empty>
      )}
      {groups.map((turnout) => (
        <section key={turnout} aria-label={TURNOUTS[turnout]}>
          <h3>
            {TURNOUTS[turnout]}: {having(members, turnout).length}
          </h3>
          <Rows>
            {having(members, turnout).map((member) => (
              <MemberRow key={member.id} board={board} member={member} afterRecording={afterRecording} />
            ))}
          </Rows>
        </section>
      ))}
      <ButtonRow>
        <PageButton board={board} agency={agency} />
      </ButtonRow>
    </div>
  );
}

function nextStep({ stage, needed, check_at }: Callout): string {
  if (!check_at) return "";
  const step = stage === "paged" ? "it is repeated" : "dispatch is told";
  return `With too few coming (${needed} needed), ${step} in ${stopwatch(msUntil(check_at))}.`;
}

function MemberRow({ board, member, afterRecording }: Omit<Props, "agency"> & { member: Member }) {
  const { id: person, name, turnout, answered_at, recorded_by, unit_label } = member;
  const settled = turnout === "with_unit" || turnout === "stood_down";
  const recordable = !settled && person !== board.me.username && board.may("callout.answer", { person });
  const record = () =>
    showMenu(
      `What did ${name} say?`,
      valuesOf<Answer>(ANSWERS).map((answer) => [
        ANSWERS[answer],
        () => {
          afterRecording?.();
          board.tap("callout.answer", { person, answer });
        },
      ]),
    );
  const unsent = board.notSent.some(
    (entry) => entry.action === "callout.answer" && entry.fields.person === person,
  );
  return (
    <Row
      detail={dotted(
        qualificationsOf(member),
        unit_label,
        !settled && answered_at && `answered ${timeAgo(msSince(answered_at))}`,
        !settled && recorded_by && `recorded by ${recorded_by}`,
      )}
      actions={
        recordable && (
          <Button icon="radio" aria-label={`Record an answer for ${name}`} onClick={record}>
            Record
          </Button>
        )
      }
    >
      <b>{name}</b> <NotSent on={unsent} />
    </Row>
  );
}
