import { useMemo, useState } from "preact/hooks";
import type { Mayday } from "../api/types";
import { showEvacuation } from "../command/EvacuationDialog";
import { standingRit } from "../command/rescue";
import { useSideColumn } from "../command/screen";
import { ParPrompt } from "../crew/ParPrompt";
import type { Board } from "../incident/board";
import { postName } from "../incident/choices";
import { openForm } from "../incident/forms";
import { MaydayButton } from "../incident/MaydayButton";
import { RealTimer } from "../incident/Timer";
import { overview, ownIncident } from "../live/overview";
import { isMayday } from "../live/queue";
import { useStore } from "../live/store";
import { Button, type ButtonVariant, Drill, Facts } from "../ui/parts";
import { soundBlocked, useAlarm } from "../ui/sound";
import { Takeover } from "../ui/Takeover";
import { Banner } from "./Banner";

// A crew gets out before anything else, command answers a mayday first, and anything real comes before a drill.
const RANKS = { mayday: 0, evacuation: 1, maydayToAnswer: 2, real: 3 };
const rankOf = (board: Board, kind: Exclude<keyof typeof RANKS, "real">) =>
  RANKS[kind] + (board.incident.drill ? 0 : RANKS.real);

/** Maydays and evacuations, over whatever else is on the screen. */
export function Emergencies({ board }: { board: Board }) {
  return (
    <>
      {board.openMaydays.map((mayday) => (
        <MaydayAlarm key={mayday.ref || mayday.id} board={board} mayday={mayday} />
      ))}
      <EvacuationAlarm board={board} />
    </>
  );
}

/** Dispatch's acknowledgment is not command's, so command's own screen goes on sounding. */
const isUnacknowledged = (board: Board, { status, command_has_it }: Mayday) =>
  status === "open" || (board.holds("incident") && !command_has_it);

interface AcknowledgmentProps {
  board: Board;
  mayday: Mayday;
  variant?: ButtonVariant;
  size?: "big";
  then?(): void;
}

/** In this person's own name, or for a commander who answered by radio. */
export function Acknowledgments({ board, mayday, then, ...look }: AcknowledgmentProps) {
  const grants = board.grants("mayday.acknowledge", { id: mayday.id });
  const commander = !board.holds("incident") && grants.find(({ by }) => by)?.by;
  const acknowledge = (by: string) => () => {
    then?.();
    board.tap("mayday.acknowledge", { id: mayday.id, by });
  };
  return (
    <>
      {grants.some(({ by }) => !by) && isUnacknowledged(board, mayday) && (
        <Button {...look} onClick={acknowledge(board.me.username)}>
          Acknowledge
        </Button>
      )}
      {commander && !mayday.command_has_it && (
        <Button {...look} onClick={acknowledge(commander)}>
          Command answered by radio
        </Button>
      )}
    </>
  );
}

function MaydayAlarm({ board, mayday }: { board: Board; mayday: Mayday }) {
  const { id } = mayday;
  const holdsCommand = board.holds("incident");
  const unacknowledged = isUnacknowledged(board, mayday);
  const stage = `${unacknowledged} ${mayday.escalated}`;
  // It stays minimized until the mayday escalates. It then takes the screen again.
  const [minimizedAt, setMinimizedAt] = useState(unacknowledged ? "" : stage);
  const [working, setWorking] = useState(false);
  const silent = useStore(soundBlocked);
  const region = useStore(overview);
  const realCall = region?.incidents.find(({ id, drill }) => !drill && id === ownIncident(region, board.me));
  const inSideColumn = useSideColumn(board);
  // The board's side column shows it, unless a dialog is in the way.
  const covered = useMemo(() => !!document.querySelector("dialog[open]"), [stage]);
  const calling = unacknowledged && minimizedAt !== stage;
  const shown = inSideColumn ? calling && covered : working || calling;
  useAlarm(unacknowledged, "emergency");

  const minimize = () => {
    setMinimizedAt(stage);
    setWorking(false);
  };
  const leave = (then: () => void) => () => {
    minimize();
    then();
  };
  const mayManage = board.grants("mayday.acknowledge", { id }).length > 0;
  const rit = mayday.deployed?.length ? undefined : standingRit(board);

  return (
    <>
      {!inSideColumn && (
        <Banner>
          <div class="strip alarm" role="alert">
            <span>
              <Drill on={board.incident.drill} /> <strong>MAYDAY {mayday.who}</strong>{" "}
              <RealTimer since={mayday.declared_at} /> {mayday.location}
              {mayday.status !== "open" &&
                (mayday.command_has_it
                  ? " · command has it"
                  : " · dispatch has it, and command has NOT answered")}
            </span>
            <Button onClick={() => setWorking(true)}>Open</Button>
          </div>
        </Banner>
      )}
      {shown && (
        <Takeover
          label={`Mayday: ${mayday.who}`}
          rank={rankOf(board, holdsCommand ? "maydayToAnswer" : "mayday")}
          dismiss={minimize}
        >
          <header>
            <h2>
              <Drill on={board.incident.drill} /> MAYDAY {mayday.who}
            </h2>
            <RealTimer since={mayday.declared_at} />
          </header>
          <p>
            {board.name}. {maydayStatus(board, mayday)}
            {silent && unacknowledged && " Sound is blocked: tap the screen."}
          </p>
          {board.incident.drill && realCall && mayday.unit === board.myUnit?.id && (
            <p class="strip warning">
              This went only to the drill. Command at {realCall.address} has NOT been notified.
            </p>
          )}
          <Facts
            of={{
              Crew: mayday.crew.join(", "),
              "Last assignment": mayday.last_assignment,
              Location: mayday.location,
              Name: mayday.name,
              Air: mayday.air,
              Needs: mayday.needs,
            }}
          />
          <Acknowledgments board={board} mayday={mayday} size="big" then={() => setWorking(!inSideColumn)} />
          {rit && !unacknowledged && (
            <Button size="big" onClick={board.offer("mayday.deploy", { id, unit: rit.id })}>
              Deploy {postName(board, "rescue_crew")} {rit.label}
            </Button>
          )}
          {mayManage && !unacknowledged && <MaydayChecklist board={board} mayday={mayday} />}
          {!mayManage && mayday.unit !== board.myUnit?.id && <ParPrompt board={board} makeRoom={minimize} />}
          <div class="menu">
            <Button onClick={leave(() => openForm(board, "mayday.update", { id: mayday.id }))}>
              Add details
            </Button>
            {mayManage && (
              <Button onClick={leave(() => openForm(board, "mayday.resolve", { id: mayday.id }))}>
                Resolve
              </Button>
            )}
            <Button onClick={minimize}>Back to the board</Button>
          </div>
        </Takeover>
      )}
    </>
  );
}

export function maydayStatus(board: Board, { status, escalated, command_has_it }: Mayday): string {
  if (command_has_it) return "Command has acknowledged.";
  if (status !== "open") return "Dispatch has acknowledged. Command has NOT answered.";
  if (!board.command("incident") && !board.command("ems"))
    return "Nobody is in command, and nobody has answered. Use the radio.";
  return escalated ? "Command has NOT answered. It has gone to dispatch." : "Waiting for command.";
}

export function MaydayChecklist({ board, mayday }: { board: Board; mayday: Mayday }) {
  return (
    <div class="menu">
      {board.rules().mayday_checklist.map((step) => {
        const done = mayday.checked.includes(step);
        return (
          <Button
            key={step}
            variant="check-off"
            aria-pressed={done}
            onClick={() => board.tap("mayday.check", { id: mayday.id, step, done: !done })}
          >
            {step}
          </Button>
        );
      })}
    </div>
  );
}

function EvacuationAlarm({ board }: { board: Board }) {
  const order = board.evacuation;
  const mine = board.unitToAnswerFor?.id ?? "";
  // An acknowledgment of an earlier order does not answer this one.
  const answered = board.pendingEntry("evacuation.acknowledge", mine)?.fields.evacuation === order?.id;
  const unacknowledged = !!order?.outstanding.includes(mine) && !answered;
  const inSideColumn = useSideColumn(board);
  // Command needs its board now, and needs no telling of its own order.
  const ownOrder = inSideColumn && order?.by === board.me.name;
  useAlarm(unacknowledged && !ownOrder, "emergency");
  if (!order) return null;
  const acknowledge = (unit: string) => board.offer("evacuation.acknowledge", { unit, evacuation: order.id });
  const others = board.inCharge && !inSideColumn ? order.outstanding.filter((unit) => unit !== mine) : [];
  return (
    <>
      <Banner>
        <div class="strip alarm" role="alert">
          <span>
            <Drill on={board.incident.drill} /> <strong>EVACUATE</strong> {!inSideColumn && board.name}.{" "}
            {order.reason}
            {" · "}
            {order.outstanding.length
              ? `${order.outstanding.length} yet to acknowledge`
              : "every crew has acknowledged"}
            {others.length > 0 && ". Tap each crew as it answers by radio:"}
            {board.notSent.some(({ action }) => action === "evacuation.acknowledge") &&
              ". The acknowledgment from this device is not sent. Use the radio."}
          </span>
          {unacknowledged && inSideColumn && !ownOrder && <Button onClick={acknowledge(mine)}>Copy</Button>}
          {others.slice(0, 6).map((unit) => (
            <Button key={order.id + unit} onClick={acknowledge(unit)}>
              {board.label(unit)} copied
            </Button>
          ))}
          <Button variant="caution" onClick={board.inCharge ? () => showEvacuation(board) : undefined}>
            {order.outstanding.length ? "Answers" : "Lift…"}
          </Button>
        </div>
      </Banner>
      {unacknowledged && !inSideColumn && (
        <Takeover key={order.id} label="Evacuate" rank={rankOf(board, "evacuation")}>
          <header>
            <h2 class="order">
              <Drill on={board.incident.drill} /> EVACUATE
            </h2>
          </header>
          <Facts of={{ Location: board.incident.address, Reason: order.reason, "Ordered by": order.by }} />
          <Button size="big" onClick={acknowledge(mine)}>
            We are getting out
          </Button>
          <MaydayFromInside board={board} unit={mine} />
        </Takeover>
      )}
    </>
  );
}

/** The order covers the top bar, and a crew that cannot get out must still be able to say so. */
function MaydayFromInside({ board, unit }: { board: Board; unit: string }) {
  const own = board.openMaydays.find((one) => one.unit === unit);
  return (
    <>
      <MaydayButton incident={board.id} />
      <p role="status">
        {board.notSent.some(isMayday)
          ? "MAYDAY NOT SENT: USE THE RADIO"
          : own && `Your mayday is in. ${maydayStatus(board, own)}`}
      </p>
    </>
  );
}
