import { changeDetails } from "../account/MyAccount";
import { get } from "../api/http";
import type { Me, Schemas } from "../api/types";
import { useStore } from "../live/store";
import { TopBar } from "../shell/TopBar";
import { whileLoading } from "../ui/dialog";
import { showForm, useSending } from "../ui/form";
import { classes } from "../ui/format";
import { Problem } from "../ui/Problem";
import { Button, CheckOff, Panel, Row, Rows, Strip, Tag } from "../ui/parts";
import { showError } from "../ui/toasts";
import { kindOfDevice, obstacle } from "./browser";
import { Duty } from "./Duty";
import {
  change,
  isStale,
  type Paging,
  poll,
  refresh,
  removeDevice,
  thisDevice,
  turnOnHere,
  usePaging,
} from "./paging";
import { TestPage } from "./TestPage";
import { CHANNELS, dayAndTime } from "./words";
import "../styles/my-pages.css";

export function MyPages({ me }: { me: Me }) {
  const paging = usePaging();
  return (
    <>
      <TopBar title="My pages" />
      {useStore(isStale) && (
        <Strip variant="warning" role="alert" actions={<Button onClick={refresh}>Try again</Button>}>
          No connection. This may be missing or out of date.
        </Strip>
      )}
      <main class="page my-pages">
        {paging && (
          <>
            <Duty paging={paging} />
            <ThisDevice paging={paging} />
            {me.has_account && <Channels paging={paging} />}
            <TestPage paging={paging} />
            <OtherDevices devices={paging.devices.filter((device) => !device.is_this_one)} />
          </>
        )}
        <p class="intro">
          A phone can be silenced, out of signal or slow to wake. These pages do not replace your pager or
          radio.
        </p>
      </main>
    </>
  );
}

function ThisDevice({ paging }: { paging: Paging }) {
  const { run, busy, error } = useSending();
  const device = thisDevice(paging);
  const blocked = obstacle();
  const isChosen = paging.channels.some(({ channel, chosen }) => channel === "push" && chosen);
  const isOn = !!device && !device.gone && !blocked && isChosen;
  const tag = isOn ? (
    <Tag variant="done">Push is on</Tag>
  ) : (
    <Tag variant={device && "warning"}>Push is off</Tag>
  );
  return (
    <Panel title="This device" tools={tag}>
      <p>
        {blocked ??
          (isOn
            ? `This ${kindOfDevice().replace("Computer", "computer")} gets your pages, even with the app closed. Signing out stops them.`
            : device?.gone
              ? "Push has stopped working here. Turn it on again."
              : "Turn on push to get your pages here, even with the app closed.")}
      </p>
      {isOn ? (
        <Button onClick={() => confirmRemoval(device)}>Turn off push here</Button>
      ) : (
        !blocked && (
          <Button
            variant="primary"
            icon="alarm"
            aria-busy={busy}
            onClick={() => run(() => turnOnHere(paging))}
          >
            Turn on push here
          </Button>
        )
      )}
      {error && <Problem error={error} />}
    </Panel>
  );
}

async function changeAddresses(): Promise<void> {
  changeDetails(await whileLoading(get<Schemas["OwnAccount"]>("account/")), poll);
}

function Channels({ paging }: { paging: Paging }) {
  return (
    <Panel title="Page me by">
      {paging.channels.map(({ channel, chosen, address, obstacle, failure }) => (
        <div key={channel} class={classes("channel", chosen && !!(obstacle || failure) && "broken")}>
          <CheckOff
            done={chosen}
            note={chosen && (obstacle || failure) ? <Tag variant="warning">Not working</Tag> : address}
            onClick={() => change({ [channel]: !chosen }).catch(showError)}
          >
            {CHANNELS[channel]}
          </CheckOff>
          {obstacle && <small>{obstacle}</small>}
          {failure && (
            <small>
              The last page failed: {failure}. {address && `The next one goes to ${address}.`}
            </small>
          )}
        </div>
      ))}
      <Button onClick={() => changeAddresses().catch(showError)}>Change email or phone</Button>
    </Panel>
  );
}

function confirmRemoval(device: Schemas["OwnDevice"]): void {
  showForm({
    title: device.is_this_one ? "Turn off push here?" : `Remove ${device.label}?`,
    intro: "It will get no more of your pages.",
    fields: [],
    submit: device.is_this_one ? "Turn off" : "Remove",
    danger: true,
    send: () => removeDevice(device),
  });
}

function OtherDevices({ devices }: { devices: Schemas["OwnDevice"][] }) {
  if (!devices.length) return null;
  return (
    <Panel title="Other devices" count={devices.length}>
      <Rows>
        {devices.map((device) => (
          <Row
            key={device.id}
            urgency={device.gone ? "due" : undefined}
            detail={
              device.gone
                ? "Push has stopped working. Open Muster on it."
                : `Last opened on ${dayAndTime(device.seen_at)}`
            }
            actions={
              <Button aria-label={`Remove ${device.label}`} onClick={() => confirmRemoval(device)}>
                Remove
              </Button>
            }
          >
            <b>{device.label}</b>
          </Row>
        ))}
      </Rows>
    </Panel>
  );
}
