// Runs on every page, so that a crew hears of a bed, a reply or a silence wherever it is (S11).

import { useEffect, useRef } from "preact/hooks";
import { Banner } from "../alarms/Banner";
import { useNow } from "../live/clock";
import { incidentOnScreen } from "../live/overview";
import { queue } from "../live/queue";
import { useStore } from "../live/store";
import { go, path } from "../shell/router";
import { signedIn } from "../shell/session";
import { Button, Drill, Strip } from "../ui/parts";
import { chime } from "../ui/sound";
import { toast } from "../ui/toasts";
import { diversionsAhead } from "./needs";
import { hasNewOutcome, useRecent, useRefreshing } from "./recent";
import { type Run, useRunsUnderway } from "./run";
import { CallLink } from "./StandingCard";
import { formerStandings, isMoot, type Standing, standingOf } from "./standing";
import { useAlertUnit } from "./unit";

// Further down than this, the top of the alert's own screen is out of sight.
const SCROLLED_PX = 100;

export function AlertWatch() {
  const unit = useAlertUnit(signedIn().me);
  const where = useStore(path);
  const now = useNow();
  const runs = useRunsUnderway([unit?.incident ?? null, useStore(incidentOnScreen)], (board) =>
    board.incident.drill ? board.myUnit?.id : unit?.key,
  );
  const refused = useStore(queue).filter(({ refused }) => refused).length;
  useRefreshing(unit, [where === "/", refused, ...runs.map((run) => run.path)].join());
  useOutcomeChime();
  return (
    <>
      {runs.map((run) => (
        <RunWatch
          key={run.path}
          run={run}
          standing={toAct(run, now)}
          onScreen={where === run.path}
          now={now}
        />
      ))}
    </>
  );
}

/** The call that the crew must make, if any. */
function toAct(run: Run, now: number): Standing | undefined {
  const standing = standingOf(run, now);
  return standing?.state === "call" && !isMoot(run, standing) ? standing : undefined;
}

/** By what tells one piece of news from another. Being unsent has no words, since a toast would outlast it. */
function newsOf(run: Run, now: number): Map<string, string> {
  const { bed, replies, hospital } = run.patient;
  const news = new Map<string, string>();
  for (const standing of [standingOf(run, now), ...formerStandings(run, now)])
    if (standing && (standing.answered || (standing.state === "call" && !isMoot(run, standing))))
      news.set(
        `${standing.headline} ${standing.detail}`,
        standing.unsent ? "" : `${standing.headline}. ${standing.detail}`,
      );
  for (const words of diversionsAhead(run, now)) news.set(words, words);
  if (bed) news.set(`bed ${bed}`, `${run.contact(hospital).name} gives you ${bed}.`);
  for (const { id, by, text, from_hospital } of replies ?? [])
    if (from_hospital) news.set(id, `${by}: ${text}`);
  return news;
}

interface Props {
  run: Run;
  standing?: Standing;
  onScreen: boolean;
  now: number;
}

function RunWatch({ run, standing, onScreen, now }: Props) {
  const news = newsOf(run, now);
  const told = useRef(news);
  useEffect(() => {
    const fresh = [...news].filter(([key]) => !told.current.has(key));
    told.current = news;
    if (!fresh.length) return;
    chime();
    if (!fresh.some(([, text]) => text)) return;
    if (onScreen && (document.querySelector("main")?.scrollTop ?? 0) < SCROLLED_PX) return;
    const text = `${run.drill ? "DRILL: " : ""}${fresh.map(([, text]) => text).join(" ")}`;
    toast({
      text,
      tone: "warning",
      button: onScreen ? undefined : { label: "Open", onClick: () => go(run.path) },
    });
  }, [[...news.keys()].join()]);
  if (!standing || onScreen) return null;
  return (
    <Banner>
      <Strip
        variant="alarm"
        role="alert"
        actions={
          <>
            <CallLink hospital={standing.hospital} />
            <Button onClick={() => go(run.path)}>Open the alert</Button>
          </>
        }
      >
        <Drill on={run.drill} /> <strong>{standing.headline}</strong> {standing.hospital.name}
      </Strip>
    </Banner>
  );
}

function useOutcomeChime(): void {
  const fresh = useRecent()?.alerts.flatMap(({ patient }) =>
    hasNewOutcome(patient) ? (patient.outcome?.id ?? []) : [],
  );
  const told = useRef(fresh);
  useEffect(() => {
    if (told.current && fresh?.some((id) => !told.current?.includes(id))) chime();
    told.current = fresh;
  }, [fresh?.join()]);
}
