import { useEffect, useState } from "preact/hooks";
import type { Schemas } from "../../api/types";
import { overview } from "../../live/overview";
import { useStore } from "../../live/store";
import { useSending } from "../../ui/form";
import { Problem } from "../../ui/Problem";
import { Button, ButtonGrid, Empty, Facts, Panel, Row, Rows, Strip, Tag } from "../../ui/parts";
import { change, type Office, reload, routeOf, useOffice } from "../api";
import { Loading } from "../Loading";
import { dateAndTime } from "../words";
import {
  allowSender,
  disallowSender,
  type Edit,
  ENCRYPTION,
  editAccount,
  editChecks,
  type Settings,
  turnOff,
} from "./forms";
import { TurnedAway } from "./TurnedAway";
import "../../styles/mailbox.css";

type Check = Schemas["MailboxCheck"];
interface Props {
  route: string;
  settings: Settings;
}

const REFRESH_MS = 5000;
const REFRESH_FOR_MS = 15 * 60_000;

export function Mailbox({ office }: { office: Office }) {
  const route = routeOf(office, "mailbox/");
  useRefreshing();
  return (
    <Loading of={useOffice<Settings>(route)}>
      {(settings) => (
        <>
          <Account office={office} route={route} settings={settings} />
          <Senders route={route} settings={settings} />
          {settings.has_password && <TurnedAway office={office} route={route} />}
        </>
      )}
    </Loading>
  );
}

/** Each read counts as use of the office, so a screen that nobody touches stops reading, and the office locks. */
function useRefreshing(): void {
  useEffect(() => {
    let touchedAt = Date.now();
    const touch = () => {
      touchedAt = Date.now();
    };
    const timer = setInterval(() => Date.now() - touchedAt < REFRESH_FOR_MS && reload(), REFRESH_MS);
    addEventListener("pointerdown", touch);
    return () => {
      clearInterval(timer);
      removeEventListener("pointerdown", touch);
    };
  }, []);
  const alarms = useStore(overview)?.mailbox_alarms;
  useEffect(reload, [alarms?.length]);
}

function State({ on, down, problem, missed, senders }: Settings) {
  if (!on) return <Tag>Off</Tag>;
  if (down) return <Tag variant="alarm">Not being read</Tag>;
  if (problem) return <Tag variant="warning">Trying again</Tag>;
  if (missed) return <Tag variant="warning">May be missing calls</Tag>;
  return senders.length ? <Tag variant="done">On</Tag> : <Tag variant="warning">On, with no sender</Tag>;
}

function Account({ office, route, settings }: Props & { office: Office }) {
  const { host, port, security, username, folder, has_password, on, down, problem, missed } = settings;
  const [checked, setChecked] = useState<Check | null>(null);
  const { run, busy, error } = useSending();
  const when = (moment: string | null) => (moment ? dateAndTime(moment, office) : "Never");
  async function check(): Promise<void> {
    setChecked(null);
    setChecked(await change<Check>(`${route}check/`));
  }
  async function turnOn(): Promise<void> {
    setChecked(null);
    await change(route, { on: true } satisfies Edit);
  }
  return (
    <Panel title="Dispatch mailbox" tools={<State {...settings} />}>
      <div class="mailbox-part">
        {!on && (
          <p>
            Have dispatch send each page to a mailbox that is used for nothing else. Muster reads it, and
            opens the call. Mail that is there before you turn this on opens no call.
          </p>
        )}
        {on && (problem || down) && (
          <Strip variant="warning" role="alert">
            {problem || "Nothing is reading the mailbox. Ask the server's operator to check Muster's worker."}
          </Strip>
        )}
        {missed > 0 && (
          <Strip variant="warning" role="status">
            Mail that may be a call was turned away. Read it under Turned away, below.
          </Strip>
        )}
        {has_password && (
          <Facts
            of={{
              Server: `${host}, port ${port}`,
              Encryption: ENCRYPTION[security],
              Username: username,
              Password: "Saved, and never shown",
              Folder: folder,
              "Last checked": on && when(settings.checked_at),
              "Last page": when(settings.last_page_at),
            }}
          />
        )}
        <ButtonGrid>
          <Button
            variant={has_password ? "plain" : "primary"}
            onClick={() => editAccount(route, settings, async () => void run(check))}
          >
            {has_password ? "Change the account" : "Enter the account"}
          </Button>
          {has_password && <Button onClick={() => run(check)}>Check</Button>}
          {has_password && (
            <Button variant={on ? "plain" : "primary"} onClick={() => (on ? turnOff(route) : run(turnOn))}>
              {on ? "Turn off" : "Turn on"}
            </Button>
          )}
        </ButtonGrid>
        {error && <Problem error={error} />}
        <div role="status">
          {busy && <p>Asking the mail server…</p>}
          {checked && !(checked.works && on && (problem || down)) && (
            <Rows>
              <Row
                lead={checked.works ? <Tag variant="done">Good</Tag> : <Tag variant="alarm">Fix this</Tag>}
              >
                {checked.detail}
              </Row>
            </Rows>
          )}
        </div>
      </div>
    </Panel>
  );
}

function Senders({ route, settings }: Props) {
  const { senders, secret_word, verifier } = settings;
  return (
    <Panel
      title="Allowed senders"
      count={senders.length}
      tools={
        <Button icon="add" onClick={() => allowSender(route)}>
          Allow a sender
        </Button>
      }
    >
      <div class="mailbox-part">
        {!senders.length && <Empty>No sender is allowed yet, so no mail opens a call.</Empty>}
        <Rows>
          {senders.map((sender) => (
            <Row
              key={sender}
              detail={!sender.includes("@") && "Everyone at this domain"}
              actions={
                <Button aria-label={`Remove ${sender}`} onClick={() => disallowSender(route, sender)}>
                  Remove
                </Button>
              }
            >
              <b>{sender}</b>
            </Row>
          ))}
        </Rows>
        {secret_word || verifier ? (
          <Facts of={{ "Secret word": secret_word, "Verifying server": verifier }} />
        ) : (
          <p>
            A sender's address can be forged. A secret word or your mail server's own check guards against
            that.
          </p>
        )}
        <ButtonGrid>
          <Button onClick={() => editChecks(route, settings)}>Checks against forgery</Button>
        </ButtonGrid>
      </div>
    </Panel>
  );
}
