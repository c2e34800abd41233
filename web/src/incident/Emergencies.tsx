import { useLayoutEffect, useRef, useState } from "preact/hooks";
import type { Mayday, Me } from "../api/types";
import { RollCall } from "../crew/RollCall";
import { overview, ownIncident } from "../live/overview";
import { useStore } from "../live/store";
import { Button, Drill, Facts } from "../ui/parts";
import { soundBlocked, useAlarm } from "../ui/sound";
import { type Board, useAwaited, useBoard } from "./board";
import { openForm } from "./forms";
import { RealTimer } from "./Timer";

/** Maydays and evacuations, over whatever else is on the screen. */
export function Emergencies({ me, showing }: { me: Me; showing: number | null }) {
  const region = useStore(overview);
  const flagged = region?.incidents.filter((incident) => incident.emergency) ?? [];
  // A crew that is working one incident is not taken over by another's.
  const others = me.role === "dispatcher" || showing === null ? flagged.map(({ id }) => id) : [];
  const ids = [...new Set([showing, ownIncident(region, me), ...others])].filter((id) => id !== null);
  return (
    <aside aria-label="Emergencies">
      {ids.map((id) => (
        <OfIncident key={id} id={id} />
      ))}
    </aside>
  );
}

function OfIncident({ id }: { id: number }) {
  const { board } = useBoard(id);
  if (!board) return null;
  const maydays = Object.values(board.state.mayday).filter(({ status }) => status !== "resolved");
  return (
    <>
      {maydays.map((mayday) => (
        <MaydayAlarm key={mayday.id} board={board} mayday={mayday} />
      ))}
      <EvacuationAlarm board={board} />
    </>
  );
}

function MaydayAlarm({ board, mayday }: { board: Board; mayday: Mayday }) {
  const unheard = mayday.status === "open";
  const stage = `${mayday.status} ${mayday.escalated}`;
  // Stepping aside lasts until the mayday escalates. It then takes the screen again.
  const [asideAt, setAsideAt] = useState(unheard ? "" : stage);
  const [working, setWorking] = useState(false);
  const silent = useStore(soundBlocked);
  const box = useRef<HTMLDialogElement>(null);
  const shown = working || (unheard && asideAt !== stage);
  useAlarm(unheard, "emergency");
  useLayoutEffect(() => (shown ? box.current?.showModal() : box.current?.close()), [shown]);

  const aside = () => {
    setAsideAt(stage);
    setWorking(false);
  };
  const leave = (then: () => void) => () => {
    aside();
    then();
  };
  const acknowledge = () => {
    setWorking(true);
    const asDispatch = board.me.role === "dispatcher" && mayday.escalated;
    board.tap("mayday.acknowledge", { id: mayday.id, ...(asDispatch && { by: board.me.username }) });
  };
  const runsIt =
    board.scribe || board.holds("incident") || (board.holds("ems") && !board.command("incident"));
  return (
    <>
      <div class="strip alarm" role="alert">
        <span>
          <Drill on={board.incident.drill} /> <strong>MAYDAY {mayday.who}</strong>{" "}
          <RealTimer since={mayday.declared_at} /> {mayday.location}
          {!unheard && " · command has it"}
        </span>
        <Button press={() => setWorking(true)}>Open</Button>
      </div>
      <dialog ref={box} class="takeover" aria-label={`Mayday: ${mayday.who}`} onCancel={aside}>
        <header>
          <h2>
            <Drill on={board.incident.drill} /> MAYDAY {mayday.who}
          </h2>
          <RealTimer since={mayday.declared_at} />
        </header>
        <p>
          {board.incident.address}.{" "}
          {unheard
            ? mayday.escalated
              ? "Command has NOT answered. Dispatch is told."
              : "Waiting for command."
            : "Command has acknowledged."}
          {silent && unheard && " Sound is blocked: tap the screen."}
        </p>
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
        {runsIt && unheard && (
          <Button look="big" press={acknowledge}>
            Acknowledge
          </Button>
        )}
        {runsIt && !unheard && <Checklist board={board} mayday={mayday} />}
        {!runsIt && mayday.unit !== board.myUnit?.id && <RollCall board={board} />}
        <div class="menu">
          <Button press={leave(() => openForm(board, "mayday.update", { id: mayday.id }))}>
            Add details
          </Button>
          {runsIt && (
            <Button press={leave(() => openForm(board, "mayday.resolve", { id: mayday.id }))}>Resolve</Button>
          )}
          <Button press={aside}>Back to the board</Button>
        </div>
      </dialog>
    </>
  );
}

function Checklist({ board, mayday }: { board: Board; mayday: Mayday }) {
  return (
    <div class="menu">
      {board.rules().mayday_checklist.map((step) => {
        const done = mayday.checked.includes(step);
        return (
          <Button
            key={step}
            look="tick"
            aria-pressed={done}
            press={() => board.tap("mayday.check", { id: mayday.id, step, done: !done })}
          >
            {step}
          </Button>
        );
      })}
    </div>
  );
}

function EvacuationAlarm({ board }: { board: Board }) {
  const order = Object.values(board.state.evacuation).find(({ ended_at }) => !ended_at);
  const mine = board.unitToAnswerFor?.id ?? "";
  const answered = useAwaited(board, mine)("evacuation.acknowledge");
  const unheard = !!order?.outstanding.includes(mine) && !answered;
  const box = useRef<HTMLDialogElement>(null);
  useAlarm(unheard, "emergency");
  useLayoutEffect(() => (unheard ? box.current?.showModal() : box.current?.close()), [unheard]);
  if (!order) return null;
  const acknowledge = (unit: string) => () => board.tap("evacuation.acknowledge", { unit });
  const others = board.inCharge ? order.outstanding.filter((unit) => unit !== mine) : [];
  const mayLift = board.scribe || board.holds("incident") || !board.command("incident");
  return (
    <>
      <div class="strip alarm" role="alert">
        <span>
          <Drill on={board.incident.drill} /> <strong>EVACUATE</strong> {board.incident.address}.{" "}
          {order.reason}
          {" · "}
          {order.outstanding.length
            ? `${order.outstanding.length} yet to acknowledge`
            : "every crew has acknowledged"}
        </span>
        {others.slice(0, 6).map((unit) => (
          <Button key={unit} press={acknowledge(unit)}>
            {board.label(unit)} heard
          </Button>
        ))}
        {mayLift && (
          <Button look="caution" press={() => openForm(board, "evacuation.end")}>
            Lift…
          </Button>
        )}
      </div>
      <dialog ref={box} class="takeover" aria-label="Evacuate">
        <header>
          <h2>
            <Drill on={board.incident.drill} /> EVACUATE
          </h2>
        </header>
        <Facts of={{ Where: board.incident.address, Why: order.reason, "Ordered by": order.by }} />
        <Button look="big" press={acknowledge(mine)}>
          We are getting out
        </Button>
      </dialog>
    </>
  );
}
