import { now } from "../live/clock";
import { showMenu } from "../ui/dialog";
import { dateTime } from "../ui/fields";
import { showForm } from "../ui/form";
import { Button, Panel, Tag } from "../ui/parts";
import { showError } from "../ui/toasts";
import { change, type Paging, useOffDuty } from "./paging";
import { offDutyUntil } from "./words";

const HOURS = [2, 4, 8, 12, 24];

const goOff = (until?: number) =>
  change({ off_duty: true, off_until: until === undefined ? null : new Date(until).toISOString() });

function askWhen(): void {
  showForm<{ until: string }>({
    title: "Go off duty",
    fields: [dateTime("until", "Back on duty at", { required: true })],
    submit: "Go off duty",
    send: ({ until }) => goOff(Date.parse(until)),
  });
}

function showChoices(): void {
  showMenu("Go off duty", [
    ...HOURS.map((hours): [string, () => unknown] => [
      `For ${hours} hours`,
      () => goOff(now() + hours * 3_600_000).catch(showError),
    ]),
    ["Until a day and time", askWhen],
    ["Until I come back", () => goOff().catch(showError)],
  ]);
}

export function Duty({ paging }: { paging: Paging }) {
  if (useOffDuty(paging))
    return (
      <Panel title="Duty" tools={<Tag variant="warning">Off duty</Tag>}>
        <p>{offDutyUntil(paging.off_until)} You are not paged for calls.</p>
        <Button variant="primary" onClick={() => change({ off_duty: false }).catch(showError)}>
          Go on duty
        </Button>
      </Panel>
    );
  const tag =
    paging.reachable && !paging.failing ? (
      <Tag variant="done">On duty</Tag>
    ) : (
      <Tag variant="warning">Not reachable</Tag>
    );
  return (
    <Panel title="Duty" tools={tag}>
      <p>
        {paging.failing
          ? "You are on duty, but your last page could not be sent. Fix the cause below, then send a test page."
          : paging.reachable
            ? "You are on duty, so you are paged for calls."
            : "You are on duty, but no page can reach you. Turn on push, texts or email below."}
      </p>
      <Button onClick={showChoices}>Go off duty</Button>
    </Panel>
  );
}
