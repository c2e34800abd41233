import { useEffect } from "preact/hooks";
import { postWithRetry } from "../api/http";
import type { Patient } from "../api/types";
import type { Board } from "../incident/board";
import { useNow } from "../live/clock";
import { ALERT_KINDS, ageAndSex, clinicalLine, etaText } from "../patient/words";
import { Photos } from "../photos";
import { classes, dotted, plural } from "../ui/format";
import { Icon } from "../ui/Icon";
import { COLORS } from "../ui/labels";
import { Button } from "../ui/parts";
import { useAlarm } from "../ui/sound";
import { patientsOn, useArrivals, useOwnStatus } from "./arrivals";
import { CrewWords } from "./CrewWords";
import { pagedSummary } from "./teams/summary";
import { firstShown, isAlert, isUnreadable, type Waiting, waitingOn } from "./waitingNotices";
import { leads, writtenOn } from "./waitingRemarks";

const REPORT_AGAIN_MS = 5000;

/** With `keepsPlace` it is drawn even when nothing waits, so that no patient moves when an alert comes. */
export function Notices({ keepsPlace }: { keepsPlace?: boolean }) {
  const { boards, live } = useArrivals();
  const alarmKinds = useOwnStatus()?.settings?.alarm_kinds;
  const waiting = waitingOn(boards ?? [], alarmKinds);
  const written = writtenOn(patientsOn(boards ?? []), alarmKinds);
  const loud = [...waiting, ...written].some(({ loud }) => loud);
  useAlarm(loud, "notice");
  useReportDisplayed(waiting.filter((one) => isFollowed(one) && !one.notice.displayed_at));
  const { shown, summed } = firstShown(waiting);
  const [first] = shown;
  const count = waiting.length + written.length;
  if (written[0] && leads(written[0], first))
    return <CrewWords written={written[0]} loud={loud} more={count - 1} />;
  if (!first)
    return keepsPlace ? (
      <p class="notices idle">
        <Icon name={live ? "allClear" : "offline"} />
        {live ? "No new alerts" : "Not connected. New alerts will not show."}
      </p>
    ) : null;

  async function acknowledge(): Promise<void> {
    await Promise.all(shown.map(({ board, notice }) => board.tap("notice.acknowledge", { id: notice.id })));
  }
  const more = count - shown.length;
  return (
    <section class={classes("notices", loud && "loud")} role="alert" aria-label="Notices">
      <Icon name={isAlert(first) ? "medical" : "alarm"} />
      {first.patient?.alert ? (
        <AlertWords board={first.board} patient={first.patient} />
      ) : (
        <ul>
          {summed ? <li>{summary(shown)}</li> : shown.map((one) => <li key={one.notice.id}>{words(one)}</li>)}
        </ul>
      )}
      {more > 0 && <strong class="more-notices">and {more} more</strong>}
      {first.patient?.alert && (
        <Photos
          incident={first.board.id}
          patient={first.patient}
          timezone={first.board.incident.timezone}
          variant="buttons"
        />
      )}
      {/* With other notices it is another button, so a tap never acknowledges one that has only just come. */}
      <Button
        key={shown.map(({ notice }) => notice.id).join()}
        size="big"
        onClick={isUnreadable(first) ? undefined : acknowledge}
      >
        Acknowledge
      </Button>
    </section>
  );
}

function AlertWords({ board, patient }: { board: Board; patient: Patient }) {
  const now = useNow();
  const { drill, timezone } = board.incident;
  const kind = patient.alert && ALERT_KINDS[patient.alert];
  const when = patient.arrived_at ? "At the door" : etaText(patient, now);
  return (
    <div class="alert-words">
      <h2>{dotted(drill && "DRILL", kind, when, patient.vehicle)}</h2>
      <p>
        {dotted(
          ageAndSex(patient),
          clinicalLine(patient, timezone, now),
          pagedSummary(board.state, patient),
        ) || "Details will follow."}
      </p>
    </div>
  );
}

/** A notice's own words leave out the kind of an alert and a message's text, because email carries them too. */
function words({ board, notice }: Waiting): string {
  const text = notice.alert ? notice.text.replace("ambulance alert", ALERT_KINDS[notice.alert]) : notice.text;
  return `${text} ${board.state.message[notice.message ?? ""]?.text ?? ""}`.trim();
}

function summary(shown: Waiting[]): string {
  const each = [...COLORS, null].flatMap((color) => {
    const count = shown.filter(({ patient }) => patient?.category === color).length;
    return count ? `${count} ${color ?? "not triaged"}` : [];
  });
  const drill = shown[0]?.board.incident.drill ? "DRILL: " : "";
  return `${drill}${plural(shown.length, "patient")} inbound or updated: ${each.join(", ")}.`;
}

/** A crew watches its alert's cancellation as it did the alert. */
const isFollowed = (one: Waiting) =>
  isAlert(one) || (one.notice.kind === "cancellation" && !!one.notice.alert);

/** Tells each crew that its alert is on a screen here. A tab that nobody can see does not count (S5). */
function useReportDisplayed(unreported: Waiting[]): void {
  useEffect(() => {
    function report(): void {
      for (const { board, notice } of document.hidden ? [] : unreported)
        postWithRetry(`incidents/${board.id}/actions/notice.displayed/`, { notices: [notice.id] }).catch(
          () => {}, // It is tried again below, until the notice shows that it was heard.
        );
    }
    report();
    const timer = setInterval(report, REPORT_AGAIN_MS);
    return () => clearInterval(timer);
  }, [unreported.map(({ notice }) => notice.id).join()]);
}
