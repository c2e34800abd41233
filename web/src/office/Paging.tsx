import type { Schemas } from "../api/types";
import { CHANNELS, dayAndTime } from "../paging/words";
import { choice, newPassword, optionsOf, text } from "../ui/fields";
import { showForm } from "../ui/form";
import { dotted } from "../ui/format";
import { Button, ButtonRow, LinkButton, Panel, Row, Tag, type TagVariant } from "../ui/parts";
import { change, type Office, routeOf, useOffice } from "./api";
import { Loading } from "./Loading";
import { confirmRemoval } from "./removal";
import { SearchedList } from "./SearchedList";

type Person = Schemas["PagedPerson"];
type Gateway = Schemas["OwnGateway"];

const STANDINGS: Record<Person["standing"], [TagVariant, string]> = {
  unreachable: ["alarm", "Not reachable"],
  doubtful: ["warning", "Needs a look"],
  off_duty: ["plain", "Off duty"],
  untested: ["plain", "Never tested"],
  ready: ["done", "Ready"],
};
const PROVIDERS = { twilio: "Twilio", vonage: "Vonage", apprise: "Another service" };

export function Paging({ office }: { office: Office }) {
  const route = routeOf(office, "paging/gateway/");
  return (
    <>
      <Loading of={useOffice<Gateway>(route)}>
        {(gateway) => <TextService route={route} gateway={gateway} />}
      </Loading>
      <SearchedList<Schemas["PagedPeople"]>
        title="Who can be paged"
        route={routeOf(office, "paging/people/")}
        empty="There are no people yet."
        intro="Each person turns on push and sends a test from My pages, in their menu. Those in trouble come first."
      >
        {({ people, standings }) => (
          <>
            <Row>
              <b>
                {dotted(
                  ...Object.entries(STANDINGS).map(
                    ([key, [, word]]) => !!standings[key] && `${word}: ${standings[key]}`,
                  ),
                )}
              </b>
            </Row>
            {people.map(rowOf)}
          </>
        )}
      </SearchedList>
    </>
  );
}

function rowOf(person: Person) {
  const [variant, word] = STANDINGS[person.standing];
  const facts = dotted(
    person.channels.map((channel) => CHANNELS[channel]).join(", "),
    person.off_duty && `Off duty until ${person.off_until ? dayAndTime(person.off_until) : "they come back"}`,
    person.tested_at
      ? `Tested on ${dayAndTime(person.tested_at)}`
      : person.standing !== "untested" && "Never tested",
  );
  return (
    <Row
      key={person.id}
      detail={
        <>
          {person.problems.map((problem) => (
            <div key={problem}>{problem}</div>
          ))}
          {facts}
        </>
      }
      actions={<Tag variant={variant}>{word}</Tag>}
    >
      <b>{person.name}</b>
    </Row>
  );
}

function TextService({ route, gateway: { provider, sender } }: { route: string; gateway: Gateway }) {
  const remove = () =>
    confirmRemoval(route, "Remove the text service?", "Remove", "Nobody will be paged by text.");
  const service = provider === "apprise" ? "your own service" : provider && PROVIDERS[provider];
  return (
    <Panel title="Text pages" tools={<Tag>{provider ? "On" : "Off"}</Tag>}>
      <p class="intro">
        {provider
          ? `Texts go through ${service}${sender && `, from ${sender}`}. To check it, send yourself a test page.`
          : "Push is free and needs nothing here. To page by text too, you need an account with a text service."}
      </p>
      <ButtonRow>
        <Button onClick={() => showGateway(route, provider)}>
          {provider ? "Replace" : "Set up a text service"}
        </Button>
        {provider && <Button onClick={remove}>Remove</Button>}
        {provider && <LinkButton to="/paging">My pages</LinkButton>}
      </ButtonRow>
    </Panel>
  );
}

function showGateway(route: string, provider: Gateway["provider"]): void {
  showForm<Schemas["NewGateway"]>({
    title: "Text service",
    intro:
      "Responders who have a phone number get texts unless they turn them off. The service charges for each. What you enter here is not shown again.",
    fields: (typed) => {
      const [isOther, isTwilio] = [typed.provider === "apprise", typed.provider === "twilio"];
      return [
        choice("provider", "Service", optionsOf(PROVIDERS)),
        !isOther && text("account", isTwilio ? "Account SID" : "API key", { required: true }),
        !isOther && newPassword("secret", isTwilio ? "Auth token" : "API secret", { required: true }),
        !isOther &&
          text("sender", "Sending number", {
            required: true,
            hint: "The number that you rent from the service.",
          }),
        isOther &&
          text("url", "Apprise URL", {
            required: true,
            hint: "Put {number} where each person's number goes, such as clicksend://user:key@{number}.",
          }),
      ];
    },
    values: { provider: provider ?? "twilio" },
    submit: "Save",
    send: (given) => change(route, given),
  });
}
