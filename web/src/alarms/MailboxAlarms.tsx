import type { Me, Schemas } from "../api/types";
import { useNow } from "../live/clock";
import { timeAgo } from "../ui/format";
import { Button, ButtonRow, LinkButton, Strip } from "../ui/parts";
import { useAlarm } from "../ui/sound";
import { useSounding } from "./AlarmBanner";
import { Banner } from "./Banner";

type Alarm = Schemas["MailboxAlarm"];

/** Calls may not be getting in. An outage stays on the screen after it is silenced, for as long as it lasts. */
export function MailboxAlarms({ alarms, me }: { alarms: Alarm[]; me: Me }) {
  return (
    <Banner>
      {alarms.map((alarm) => (
        <MailboxAlarm key={alarm.agency + alarm.kind} alarm={alarm} me={me} />
      ))}
    </Banner>
  );
}

function MailboxAlarm({ alarm, me }: { alarm: Alarm; me: Me }) {
  const { agency, kind, text, at } = alarm;
  const { texts, silence } = useSounding(`mailbox/${agency}/${kind}`, [at]);
  const sounding = texts.length > 0;
  useAlarm(sounding, "notice");
  if (kind === "missed" && !sounding) return null;
  const office = `agencies/${agency}`;
  return (
    <Strip
      variant={kind === "down" ? "alarm" : "warning"}
      role="alert"
      actions={
        <ButtonRow>
          {me.office === office && <LinkButton to={`/office/${office}/mailbox`}>Mailbox</LinkButton>}
          {sounding && <Button onClick={silence}>{kind === "down" ? "Silence" : "Dismiss"}</Button>}
        </ButtonRow>
      }
    >
      {text} {kind === "down" && <LastRead at={at} />}
    </Strip>
  );
}

/** A screen reader would say the whole alarm again each time that this changed. */
const LastRead = ({ at }: { at: string }) => (
  <span aria-hidden="true">Last read {timeAgo(useNow() - Date.parse(at))}.</span>
);
