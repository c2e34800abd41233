// A page, on whatever screen is open (S11). All of it comes from the overview.

import { useLayoutEffect, useRef, useState } from "preact/hooks";
import { useSounding } from "../alarms/AlarmBanner";
import { Banner } from "../alarms/Banner";
import type { Me, Schemas, Summary } from "../api/types";
import { msSince, useNow } from "../live/clock";
import { incidentOnScreen, overview } from "../live/overview";
import { isEntryOf, queue } from "../live/queue";
import { useStore } from "../live/store";
import { go, path } from "../shell/router";
import { dotted, timeOfDay } from "../ui/format";
import { INCIDENT_ICONS, INCIDENT_TYPES } from "../ui/labels";
import { Button, Card, Drill, Panel, Strip, Tag } from "../ui/parts";
import { useAlarm } from "../ui/sound";
import { callsFor } from ".";
import "../styles/callouts.css";

// Someone who opens the app long after a page finds the call on Home, without a siren.
const SOUNDS_FOR_MS = 30 * 60_000;

type Callout = Schemas["CalloutSummary"];

const screenOf = ({ id }: Summary) => `/call/${id}`;
const nameOf = ({ type, address }: Summary) => `${INCIDENT_TYPES[type]}, ${address}`;
const lists = ({ callouts }: Summary, list: "awaited" | "coming" | "stood_down", me: Me) =>
  !!callouts?.some((callout) => callout[list].includes(me.username));

export function CalloutAlarms({ me }: { me: Me }) {
  const incidents = useStore(overview)?.incidents ?? [];
  return incidents.map((incident) => (
    <div key={incident.id}>
      {incident.callouts?.map((callout) => (
        <div key={callout.agency}>
          {callout.agency === me.agency && <PageAlarm me={me} incident={incident} callout={callout} />}
          {callout.agency === me.agency && <ChangeAlarm me={me} incident={incident} />}
          <TooFewAlarm me={me} incident={incident} callout={callout} />
        </div>
      ))}
      {incident.aid_alarms?.map((request) => (
        <AidAlarm key={request.id} me={me} incident={incident} request={request} />
      ))}
    </div>
  ));
}

interface Props {
  me: Me;
  incident: Summary;
  callout: Callout;
}

function PageAlarm({ me, incident, callout: { paged_at } }: Props) {
  useNow();
  const answeredHere = useStore(queue)
    .filter(isEntryOf("callout.answer"))
    .some((entry) => entry.incident === incident.id && entry.fields.person === me.username);
  const awaited = paged_at && msSince(paged_at) < SOUNDS_FOR_MS && lists(incident, "awaited", me);
  // A repeat has a new time, so it sounds though the first page was silenced.
  const { texts, silence } = useSounding(`page ${incident.id}`, awaited && !answeredHere ? [paged_at] : []);
  const onItsScreen = useStore(path) === screenOf(incident);
  useLayoutEffect(() => void (onItsScreen && silence()), [onItsScreen]);
  useAlarm(texts.length > 0, "notice");
  if (!texts.length) return null;
  return (
    <Alarm incident={incident} open="Answer" end={["Silence", silence]}>
      You are paged: {nameOf(incident)}
    </Alarm>
  );
}

/** Someone who is on the way must hear that they are not needed, or are driving to the wrong address. */
function ChangeAlarm({ me, incident }: Omit<Props, "callout">) {
  const [news, setNews] = useState("");
  const coming = lists(incident, "coming", me);
  const stoodDown = lists(incident, "stood_down", me);
  const bound = useRef<string | null>(null);
  useLayoutEffect(() => {
    if (bound.current && stoodDown) setNews(`No longer needed: ${nameOf(incident)}`);
    else if (bound.current && bound.current !== incident.address) setNews(`New address: ${nameOf(incident)}`);
    bound.current = coming ? incident.address : null;
  }, [coming, stoodDown, incident.address]);
  useAlarm(!!news, "notice");
  if (!news) return null;
  return (
    <Alarm incident={incident} end={["Got it", () => setNews("")]}>
      {news}
    </Alarm>
  );
}

function TooFewAlarm({ me, incident, callout: { agency, too_few, alarms_officers } }: Props) {
  const isOfficer = me.agency === agency && me.rank !== "member";
  const mine = !incident.drill && (me.role === "dispatcher" || (alarms_officers && isOfficer));
  const { texts, silence } = useSounding(
    `too few ${incident.id} ${agency}`,
    mine && too_few ? [too_few] : [],
  );
  useAlarm(texts.length > 0, "notice");
  if (!texts.length) return null;
  return (
    <Alarm incident={incident} open="See who" end={["Silence", silence]}>
      {nameOf(incident)}: {too_few}
    </Alarm>
  );
}

function AidAlarm({ me, incident, request }: Omit<Props, "callout"> & { request: Schemas["AidAlarm"] }) {
  useNow();
  const mine = request.awaited.includes(me.username) && msSince(request.at) < SOUNDS_FOR_MS;
  const { texts, silence } = useSounding(`aid ${request.id}`, mine ? [request.text] : []);
  const onItsScreen = useStore(incidentOnScreen) === incident.id;
  function show(): void {
    silence();
    go(`/incidents/${incident.id}`);
  }
  useAlarm(texts.length > 0, "notice");
  if (!texts.length) return null;
  return (
    <Alarm
      incident={incident}
      open={onItsScreen ? undefined : "See the request"}
      show={show}
      end={["Silence", silence]}
    >
      Mutual aid: {request.text}. {nameOf(incident)}
    </Alarm>
  );
}

interface AlarmProps {
  incident: Summary;
  /** For an alarm that is answered elsewhere than on the call's screen. */
  show?(): void;
  /** The words on the button that opens the call. */
  open?: string;
  end: [label: string, onClick: () => void];
  children: string | (string | null)[];
}

function Alarm({
  incident,
  open,
  show = () => go(screenOf(incident)),
  end: [label, end],
  children,
}: AlarmProps) {
  const elsewhere = useStore(path) !== screenOf(incident);
  const actions = (
    <div class="page-actions">
      {open && elsewhere && <Button onClick={show}>{open}</Button>}
      <Button onClick={end}>{label}</Button>
    </div>
  );
  return (
    <Banner>
      <Strip variant="alarm" role="alert" actions={actions}>
        <Drill on={incident.drill} /> <strong>{children}</strong>
      </Strip>
    </Banner>
  );
}

/** For Home, where a call stays until it is answered, and then for as long as they are on the way. */
export function WaitingCalls({ me }: { me: Me }) {
  return (
    <Panel title="You were paged">
      {callsFor(useStore(overview), me).map((incident) => {
        const awaited = lists(incident, "awaited", me);
        const coming = incident.callouts?.flatMap((callout) => callout.coming).length;
        return (
          <Card
            key={incident.id}
            icon={INCIDENT_ICONS[incident.type]}
            title={
              <>
                <Drill on={incident.drill} /> {incident.address}
              </>
            }
            aside={<time>{timeOfDay(incident.opened_at, incident.timezone)}</time>}
            state={awaited ? "alarm" : "normal"}
            onClick={() => go(screenOf(incident))}
          >
            <small>{dotted(INCIDENT_TYPES[incident.type], `${coming} coming`)}</small>
            <span class="tags">
              {awaited ? (
                <Tag variant="alarm">Waiting for your answer</Tag>
              ) : (
                <Tag variant="done">You are coming</Tag>
              )}
            </span>
          </Card>
        );
      })}
    </Panel>
  );
}
