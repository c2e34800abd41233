// A mayday takes the side column. The rest of the board stays as it was.

import { BannerSlot } from "../alarms/Banner";
import { SilenceButton } from "../alarms/DueAlarms";
import { Acknowledgments, MaydayChecklist, maydayStatus } from "../alarms/MaydayAlarm";
import type { Mayday } from "../api/types";
import type { Board } from "../incident/board";
import { postName } from "../incident/choices";
import { offerForm } from "../incident/forms";
import { RealTimer, Timer } from "../incident/Timer";
import { showMenu } from "../ui/dialog";
import { byTime } from "../ui/format";
import { Icon } from "../ui/Icon";
import { Button, Drill, Strip } from "../ui/parts";
import { PromptRows, useCommandPrompts, useTopOnNews } from "./DuePanel";
import { showLive } from "./LiveDialog";
import { declareHeardMayday } from "./orders";
import { ParOwed } from "./ParDialog";
import type { Layout } from "./places";
import { freeCrews, nearestCrews, standingRit } from "./rescue";
import { clearSelection } from "./selection";
import { AlarmButton } from "./TrayDialogs";
import { alarmName } from "./tray";

export function WhichCrew({ board }: { board: Board }) {
  return (
    <section class="mayday-panel mayday-panel-asking" aria-label="Which crew?">
      <header>
        <h2>MAYDAY</h2>
      </header>
      <p role="alert">
        <strong>Tap the crew that called it.</strong> Nothing is recorded until you do.
      </p>
      <Button variant="danger" onClick={() => declareHeardMayday(board)}>
        Crew not known
      </Button>
      <Button onClick={clearSelection}>Cancel</Button>
    </section>
  );
}

export function MaydayPanel({
  board,
  layout,
  withBanners = true,
}: {
  board: Board;
  layout: Layout;
  withBanners?: boolean;
}) {
  const alarms = useCommandPrompts(board).filter(
    ({ urgency, code }) => urgency === "alarm" && code !== "par_overdue",
  );
  // The newest is on top, where it cannot be out of sight.
  const maydays = board.openMaydays.toSorted((a, b) => byTime(b.declared_at, a.declared_at));
  const panel = useTopOnNews<HTMLDivElement>(maydays.length);
  return (
    <section class="mayday-panel" aria-label="Mayday">
      {/* biome-ignore lint/a11y/noNoninteractiveTabindex: it scrolls, so a keyboard must be able to reach it. */}
      <div ref={panel} class="board-scroll" tabIndex={0}>
        {maydays.length > 1 && (
          <Strip variant="alarm" role="alert">
            {maydays.length} maydays: {maydays.map(({ who }) => who).join(", ")}
          </Strip>
        )}
        {maydays.map((mayday) => (
          <OneMayday key={mayday.ref || mayday.id} board={board} layout={layout} mayday={mayday} />
        ))}
        <ParOwed board={board} />
      </div>
      {/* The other alarms keep a place at the foot, however many maydays there are. */}
      <div class="mayday-panel-alarms">
        {withBanners && <BannerSlot />}
        <PromptRows board={board} prompts={alarms} />
        {withBanners && <SilenceButton board={board} />}
      </div>
    </section>
  );
}

function OneMayday({ board, layout, mayday }: { board: Board; layout: Layout; mayday: Mayday }) {
  const { id, air_since, deployed = [] } = mayday;
  const crew = board.state.unit[mayday.unit ?? ""];
  const nearest = nearestCrews(board, layout, { ...mayday, deployed });
  const facts = {
    Unit: `${mayday.who}${crew?.headcount ? `, crew of ${crew.headcount}` : ""}`,
    Location: mayday.location,
    "Last place": [mayday.place, mayday.task].filter(Boolean).join(", ") || "Not known",
    "On air": air_since ? <Timer board={board} since={air_since} /> : "No air clock",
    "Air left": mayday.air,
    Names: [mayday.name, ...mayday.crew].filter(Boolean).join(", ") || "Not given",
    Needs: mayday.needs,
    Nearest:
      nearest.map(({ label, place }) => (place ? `${label} (${place})` : label)).join(", ") || "No crew near",
  };
  const steps = board.rules().mayday_checklist;
  const showChecklist = () =>
    showLive(board, "Mayday checklist", ({ board: live }) => {
      const current = live.openMaydays.find((one) => one.id === id || one.ref === id);
      return current && <MaydayChecklist board={live} mayday={current} />;
    });
  return (
    <article aria-label={`Mayday: ${mayday.who}`}>
      <header>
        <h2>
          MAYDAY <Drill on={board.incident.drill} />
        </h2>
        <RealTimer since={mayday.declared_at} />
      </header>
      <dl>
        {Object.entries(facts).map(
          ([label, value]) =>
            value && (
              <div key={label}>
                <dt>{label}</dt>
                <dd>{value}</dd>
              </div>
            ),
        )}
      </dl>
      {!mayday.command_has_it && <p role="alert">{maydayStatus(board, mayday)}</p>}
      <Acknowledgments board={board} mayday={mayday} variant="danger" />
      {board.may("mayday.deploy", { id }) && <Rescue board={board} mayday={{ ...mayday, deployed }} />}
      <div class="mayday-panel-tools">
        <Button data-meaning="Details" onClick={offerForm(board, "mayday.update", { id })}>
          Details<small>{mayday.unit ? "Wrong crew" : "Which crew?"}</small>
        </Button>
        {board.may("mayday.check", { id }) && (
          <Button data-meaning="Checklist" onClick={showChecklist}>
            Checklist
            <small>
              {mayday.checked.length} of {steps.length}
            </small>
          </Button>
        )}
        <Button onClick={offerForm(board, "mayday.resolve", { id })}>Resolve</Button>
      </div>
    </article>
  );
}

/** Send the RIT, name the next one, and call the next alarm. Each step keeps its place once it is done. */
function Rescue({ board, mayday: { id, deployed, declared_at } }: { board: Board; mayday: Mayday }) {
  const [term, rit, [next]] = [postName(board, "rescue_crew"), standingRit(board), freeCrews(board)];
  const deploy = (unit: string) => () => board.tap("mayday.deploy", { id, unit });
  function chooseCrew(): void {
    const onScene = board.units.filter((unit) => unit.status === "on_scene" && !board.inMayday(unit.id));
    const crews = [...new Set([...(rit ? [rit] : []), ...freeCrews(board), ...onScene])];
    const waiting = crews.filter((crew) => !deployed.some(({ unit }) => unit === crew.id));
    showMenu(
      "Send in a crew",
      waiting.map((crew) => [crew.label, deploy(crew.id)]),
    );
  }
  const { alarm } = board.state.alarm;
  const asRit = { task: term, duty: "rescue_crew", place: "", position: "" } as const;
  const sent = deployed.map(({ unit, at }) => `${board.label(unit)} sent ${board.time(at)}`).join(", ");
  return (
    <>
      {sent ? (
        <Button
          variant="done"
          icon="check"
          aria-label={`${term} ${sent}. Send another crew`}
          onClick={chooseCrew}
        >
          {term} {sent}
        </Button>
      ) : (
        <Button variant="danger" onClick={rit ? deploy(rit.id) : chooseCrew}>
          {rit ? `Deploy ${term} ${rit.label}` : `No ${term}: send in a crew`}
        </Button>
      )}
      {sent && rit ? (
        <p class="mayday-panel-done">
          <Icon name="check" /> {rit.label} is the new {term}
        </p>
      ) : (
        <Button
          variant={sent ? "caution" : "plain"}
          onClick={
            next
              ? board.offer("unit.assign", { unit: next.id, ...asRit })
              : offerForm(board, "unit.assign", asRit)
          }
        >
          {next ? `Make ${next.label} the new ${term}` : `Name a new ${term}`}
        </Button>
      )}
      {alarm && Date.parse(alarm.struck_at) >= Date.parse(declared_at) ? (
        <p class="mayday-panel-done">
          <Icon name="check" /> {alarmName(alarm.level)} struck {board.time(alarm.struck_at)}
        </p>
      ) : (
        <AlarmButton board={board} label={(level) => `Strike the ${alarmName(level)}`} />
      )}
    </>
  );
}
