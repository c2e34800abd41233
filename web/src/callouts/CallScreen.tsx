// Where a page leads: the call, who else is coming, and three answers under the thumb.

import { useLayoutEffect } from "preact/hooks";
import { CallPanel, hasCallerOrNotes, NoteWatch } from "../call";
import { send } from "../incident/actions";
import { type Board, useBoard } from "../incident/board";
import { delivered, isEntryOf, queue } from "../live/queue";
import { useStore } from "../live/store";
import { listedOn, usernames } from "../riding/riders";
import { go } from "../shell/router";
import { signedIn } from "../shell/session";
import { TopBar } from "../shell/TopBar";
import { dotted, numberOf } from "../ui/format";
import { INCIDENT_ICONS, INCIDENT_TYPES, unitStatus, valuesOf } from "../ui/labels";
import { Button, ButtonRow, Drill, EmptyPage, Facts, LinkButton, Panel, Strip } from "../ui/parts";
import { showError } from "../ui/toasts";
import { ANSWERS, type Answer } from "./turnout";
import { WhoIsComing } from "./WhoIsComing";

export function CallScreen({ id }: { id: number }) {
  const { me } = signedIn();
  const { board, refused } = useBoard(id);
  const survivor = board?.incident.merged_into;
  useLayoutEffect(() => void (survivor && go(`/call/${survivor}`, true)), [survivor]);
  const own = board?.state.callout_member[me.username];
  const over = !!board && (!board.open || board.state.callout[me.agency ?? ""]?.stage === "over");
  const canceled = own ? own.turnout === "stood_down" : over;
  const answers = me.role === "responder" && !me.tablet && !refused && !over && !canceled;
  return (
    <>
      <TopBar
        title={board?.incident.address ?? "Call"}
        subtitle={board ? dotted(numberOf(board.incident), me.name) : undefined}
        badge={<Drill on={!!board?.incident.drill} />}
        incident={refused ? undefined : id}
        closed={!!board && !board.open}
      />
      {canceled && (
        <Strip variant="alarm" huge role="alert">
          Do not respond to {board?.incident.address}. You are no longer needed.
        </Strip>
      )}
      {board ? (
        <Call board={board} />
      ) : (
        <EmptyPage
          icon={refused ? "lock" : "clock"}
          title={refused ? "This call cannot be opened" : "Loading the call"}
        >
          <p>
            {refused ?? "You can answer now. With no signal, your answer is sent as soon as there is one."}
          </p>
        </EmptyPage>
      )}
      {answers && own?.turnout !== "with_unit" && <Answers id={id} board={board} />}
    </>
  );
}

function Call({ board }: { board: Board }) {
  const { incident, me } = board;
  const own = me.role === "responder" ? me.agency : null;
  const agencies = incident.agencies.filter(({ code }) => (own ? code === own : board.state.callout[code]));
  const withUnit = board.state.callout_member[me.username]?.unit_label;
  return (
    <main class="page call-screen">
      <Panel
        title={INCIDENT_TYPES[incident.type]}
        icon={INCIDENT_ICONS[incident.type]}
        subtitle={dotted(incident.nature, `opened ${board.time(incident.opened_at)}`)}
      >
        <p class="call-address">{incident.address}</p>
        <Facts
          of={{
            Place: incident.place_name,
            "Cross streets": incident.cross_streets,
            Units: board.working.map((unit) => `${unit.label}: ${unitStatus(unit)}`).join("\n"),
            "You are with": withUnit,
          }}
        />
        <EnRouteButton board={board} />
      </Panel>
      {hasCallerOrNotes(board) && <CallPanel board={board} withPlace={false} />}
      <NoteWatch key={board.id} board={board} />
      {agencies.map(({ code, name }) => (
        <Panel key={code} title={own ? "Who is coming" : `Who is coming from ${name}`}>
          <WhoIsComing board={board} agency={code} />
        </Panel>
      ))}
      <ButtonRow>
        <LinkButton to={`/incidents/${board.id}`} icon="board">
          Open the incident
        </LinkButton>
      </ButtonRow>
    </main>
  );
}

/** A crew that is with its unit answers for all of them at once. */
function EnRouteButton({ board }: { board: Board }) {
  const { myUnit: unit, me } = board;
  if (unit?.status !== "dispatched" || unit.responding_at) return null;
  if (!me.tablet && !usernames(listedOn(unit.id)).includes(me.username)) return null;
  return (
    <Button variant="primary" size="big" onClick={board.offer("unit.respond", { unit: unit.id })}>
      {unit.label} is en route
    </Button>
  );
}

/** It needs no board, since one bar of signal may carry an answer long before it carries the call. */
function Answers({ id, board }: { id: number; board: Board | null }) {
  const person = signedIn().me.username;
  const waiting = useStore(queue).filter(({ refused }) => !refused);
  const taken = useStore(delivered).filter(({ seq }) => seq > (board?.seq ?? 0));
  const latest = [...taken, ...waiting]
    .filter(isEntryOf("callout.answer"))
    .findLast(({ incident, fields }) => incident === id && fields.person === person);
  const chosen = latest?.fields.answer ?? board?.state.callout_member[person]?.answer;
  const unsent = !!latest && waiting.includes(latest);
  const choose = (answer: Answer) =>
    (unsent && answer === chosen) ||
    send(id, "callout.answer", { person, answer, seen: board?.seq }).catch(showError);
  return (
    <footer class="call-answers">
      <p role="status" class={unsent ? "not-sent" : undefined}>
        {!chosen
          ? "Are you coming?"
          : unsent
            ? "Not sent yet. Nobody has your answer."
            : `You said: ${ANSWERS[chosen]}`}
      </p>
      {valuesOf<Answer>(ANSWERS).map((answer) => (
        <Button
          key={answer}
          size="big"
          variant={answer === chosen ? "primary" : "plain"}
          aria-pressed={answer === chosen}
          onClick={() => choose(answer)}
        >
          {ANSWERS[answer]}
        </Button>
      ))}
    </footer>
  );
}
