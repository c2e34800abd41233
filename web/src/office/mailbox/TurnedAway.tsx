import type { Schemas } from "../../api/types";
import { showMenu } from "../../ui/dialog";
import { showForm } from "../../ui/form";
import { dotted } from "../../ui/format";
import { Button, Facts, Row, Tag } from "../../ui/parts";
import { showError, toast } from "../../ui/toasts";
import { change, type Office } from "../api";
import { SearchedList } from "../SearchedList";
import { dateAndTime } from "../words";
import type { Edit } from "./forms";

type Mail = Schemas["TurnedAway"];

export function TurnedAway({ office, route }: { office: Office; route: string }) {
  const list = `${route}turned-away/`;
  const clear = (through: number) =>
    showForm({
      title: "Clear the list?",
      intro:
        "This also ends the warning on dispatchers' and officers' screens. The mail stays in the mailbox.",
      fields: [],
      submit: "Clear",
      send: () => change(list, { through } satisfies Schemas["Clearing"]),
    });
  const open = ({ id }: Mail) =>
    showForm({
      title: "Open its call now?",
      intro:
        "People are paged as if it had just arrived. Do this only if the call is real and still under way.",
      fields: [],
      submit: "Open the call",
      danger: true,
      send: () => change(`${list}${id}/`).then(() => toast({ text: "The page was taken.", tone: "done" })),
    });
  const allow = ({ sender }: Mail) =>
    change(route, { allow: sender } satisfies Edit).then(
      () =>
        toast({
          text: `New mail from ${sender} will open calls. This message has opened none.`,
          tone: "done",
        }),
      showError,
    );
  const read = (mail: Mail) =>
    showMenu(
      "Mail that was turned away",
      [
        mail.may_allow && ["Allow this sender", () => allow(mail)],
        (mail.text || mail.subject) && ["Open its call now", () => open(mail)],
      ],
      <div class="intro mailbox-part">
        <Facts
          of={{
            Why: mail.reason,
            From: mail.sender,
            Arrived: dateAndTime(mail.received_at, office),
            Subject: mail.subject,
            Text: mail.text,
          }}
        />
      </div>,
    );
  return (
    <SearchedList<Schemas["TurnedAwayMail"]>
      title="Turned away"
      route={list}
      empty="No mail has been turned away in the last 7 days."
      tools={({ mail: [newest] }) =>
        newest && <Button onClick={() => clear(newest.id)}>Clear the list</Button>
      }
    >
      {({ mail }) =>
        mail.map((one) => (
          <Row
            key={one.id}
            detail={dotted(dateAndTime(one.received_at, office), one.reason)}
            actions={
              <Button
                aria-label={`Read the mail from ${one.sender || "no sender"}`}
                onClick={() => read(one)}
              >
                Read
              </Button>
            }
          >
            <span class="mailbox-mail">
              <b>{one.sender || "No sender"}</b> {(one.subject || one.text).slice(0, 80)}{" "}
              {one.missed && <Tag variant="warning">May be a call</Tag>}
            </span>
          </Row>
        ))
      }
    </SearchedList>
  );
}
