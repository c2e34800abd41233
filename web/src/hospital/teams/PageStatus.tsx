import type { Board } from "../../incident/board";
import { dotted } from "../../ui/format";
import { Button, ButtonRow, Row, Rows, Tag, type TagVariant } from "../../ui/parts";
import { ask } from "../../ui/question";
import { describePage, type Member, TEAMS, type TeamPage, unreached } from "./summary";

const ANSWERS = { coming: "On my way", not_coming: "Cannot come" } as const;

type Standing = Record<Member["delivery"], [words: string, variant: TagVariant]>;
const PAGED: Standing = {
  sending: ["Sending", "plain"],
  retrying: ["Failed, trying again", "alarm"],
  delivered: ["No answer yet", "warning"],
  failed: ["Failed: call", "alarm"],
  phoned: ["Told by phone", "done"],
  not_sent: ["Not sent", "plain"],
};
const STOOD_DOWN: Standing = { ...PAGED, delivered: ["Stand-down sent", "plain"] };

/** One page: each contact's answer, and what the nurse can do next. */
export function PageStatus({ board, page }: { board: Board; page: TeamPage }) {
  const on = { page: page.id };
  const standDown = () =>
    ask(
      `Tell the ${TEAMS[page.team].toLowerCase()} that it is not needed for this patient?`,
      "Stand down",
    ).then(
      () => board.tap("team.stand_down", on),
      () => {},
    );
  return (
    <div class="team-page">
      <h3 aria-live="polite">{describePage(page)}</h3>
      <p>
        {dotted(
          `Sent at ${board.time(page.created_at)} by ${page.paged_by}`,
          page.last_sent_at !== page.created_at && `again at ${board.time(page.last_sent_at)}`,
          page.stood_down_at &&
            `stood down at ${board.time(page.stood_down_at)} by ${page.stood_down_by || "Muster"}`,
        )}
        {!page.stood_down_at && ". If someone answers by phone, tap their answer."}
      </p>
      <Rows>
        {page.members.map((member) => (
          <MemberRow key={member.id} board={board} page={page} member={member} />
        ))}
      </Rows>
      {page.stood_down_at ? (
        unreached(page).length > 0 && (
          <Button onClick={board.offer("team.called_off", on)}>I told them by phone</Button>
        )
      ) : (
        <ButtonRow>
          <Button
            disabled={page.members.every(({ answer }) => answer)}
            onClick={board.offer("team.page_again", on)}
          >
            Page again
          </Button>
          <Button variant="caution" onClick={standDown}>
            Stand down
          </Button>
        </ButtonRow>
      )}
    </div>
  );
}

function MemberRow({ board, page, member }: { board: Board; page: TeamPage; member: Member }) {
  const { id, label, delivery, failure, answered_at, recorded_by } = member;
  const answer = page.stood_down_at ? null : member.answer;
  const [words, variant] = answer
    ? ([ANSWERS[answer], answer === "coming" ? "done" : "warning"] as const)
    : (page.stood_down_at ? STOOD_DOWN : PAGED)[delivery];
  const detail =
    answer && answered_at
      ? dotted(board.time(answered_at), recorded_by && `by phone to ${recorded_by}`)
      : failure && `Not delivered: ${failure}.`;
  const record = (value: keyof typeof ANSWERS) => (
    <Button
      aria-label={`${label}: ${ANSWERS[value]}`}
      aria-pressed={answer === value}
      onClick={board.offer("team.answer", {
        page: page.id,
        member: id,
        // A tap can take back a nurse's slip, and never what the member said through the link.
        answer: answer === value && recorded_by ? "none" : value,
      })}
    >
      {ANSWERS[value]}
    </Button>
  );
  return (
    <Row
      detail={detail}
      actions={
        !page.stood_down_at && (
          <span class="team-answers">
            {record("coming")}
            {record("not_coming")}
          </span>
        )
      }
    >
      {label} <Tag variant={variant}>{words}</Tag>
    </Row>
  );
}
