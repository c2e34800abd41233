import { request } from "../api/http";
import type { Schemas } from "../api/types";
import { showMenu } from "../ui/dialog";
import { choice, type Option, optionsOf, text } from "../ui/fields";
import { showForm } from "../ui/form";
import { dotted } from "../ui/format";
import { Button, Empty, Panel, Row, Rows } from "../ui/parts";
import { showError, toast } from "../ui/toasts";
import { change, guarded, type Office, routeOf, useOffice } from "./api";
import { Loading } from "./Loading";
import { confirmRemoval } from "./removal";

type Contact = Schemas["OwnContact"];
type Kinds = Schemas["OwnContacts"]["kinds"];
type Team = NonNullable<Contact["team"]>;

const TEAMS: Record<Team, string> = {
  cath_lab: "Cath lab team",
  stroke: "Stroke team",
  trauma: "Trauma team",
};
// A pager's provider may take this long to answer.
const TEST_TIMEOUT_MS = 90_000;

const nameOf = ({ label, address }: Contact) => label || address || "A hidden address";

export function Contacts({ office }: { office: Office }) {
  const loaded = useOffice<Schemas["OwnContacts"]>(routeOf(office, "contacts/"));
  const about = office.hospital ? "a patient or an MCI alert" : "a request for aid";
  return (
    <Loading of={loaded}>
      {({ contacts, kinds }) => {
        const of = (team: Team | null) => contacts.filter((contact) => contact.team === team);
        return (
          <>
            <Panel
              title="Contacts"
              count={of(null).length}
              tools={
                <Button variant="primary" icon="add" onClick={() => showContact(office, kinds)}>
                  Add a contact
                </Button>
              }
            >
              <p class="intro">
                Muster tells the first about {about}, and then each of the others until someone answers.
              </p>
              {!of(null).length && (
                <Empty>Nobody is paged now. Only a screen that is open will show it.</Empty>
              )}
              <ContactRows office={office} contacts={of(null)} kinds={kinds} />
            </Panel>
            {optionsOf(TEAMS).map(
              ([team, title]) =>
                of(team).length > 0 && (
                  <Panel key={team} title={title} count={of(team).length}>
                    <ContactRows office={office} contacts={of(team)} kinds={kinds} />
                  </Panel>
                ),
            )}
          </>
        );
      }}
    </Loading>
  );
}

function ContactRows({ office, contacts, kinds }: { office: Office; contacts: Contact[]; kinds: Kinds }) {
  function manage(contact: Contact, previous?: Contact): void {
    const route = routeOf(office, `contacts/${contact.id}/`);
    showMenu(nameOf(contact), [
      ["Change details", () => showContact(office, kinds, contact)],
      ["Send a test", () => showTest(route, contact)],
      !contact.team && previous && ["Move up", () => change(route, { before: previous.id }).catch(showError)],
      [
        "Remove",
        () => confirmRemoval(route, `Remove ${nameOf(contact)}?`, "Remove", "It will get no more notices."),
      ],
    ]);
  }
  return (
    <Rows>
      {contacts.map((contact, index) => (
        <Row
          key={contact.id}
          lead={!contact.team && <b>{index + 1}</b>}
          detail={dotted(
            kinds.find(({ kind }) => kind === contact.kind)?.label ?? contact.kind,
            contact.label && contact.address,
            contact.has_secret && "Signed",
          )}
          actions={
            <Button
              aria-label={`Manage ${nameOf(contact)}`}
              onClick={() => manage(contact, contacts[index - 1])}
            >
              Manage
            </Button>
          }
        >
          <b>{nameOf(contact)}</b>
        </Row>
      ))}
    </Rows>
  );
}

function showContact(office: Office, kinds: Kinds, contact?: Contact): void {
  const hidden = contact?.address === null;
  showForm<Schemas["ContactEdit"]>({
    title: contact ? nameOf(contact) : "Add a contact",
    fields: (typed) => [
      choice(
        "kind",
        "Reached by",
        kinds.map(({ kind, label }): Option => [kind, label]),
      ),
      text("address", "Address", {
        required: !hidden,
        hint: hidden
          ? "It holds a key, so it is not shown. Leave it blank to keep it."
          : `Give ${kinds.find(({ kind }) => kind === typed.kind)?.address}.`,
      }),
      text("label", "Who this is", { hint: 'Such as "Duty officer" or "Charge nurse phone".' }),
      typed.kind === "webhook" &&
        text("secret", "Signing secret", {
          hint: contact?.has_secret ? "Leave it blank to keep the one that it has." : "Optional.",
        }),
      !!office.hospital &&
        choice<"team", Team | "">("team", "What it gets", [["", "Every notice"], ...optionsOf(TEAMS)], {
          required: false,
        }),
    ],
    ...(contact
      ? { edits: { ...contact, team: contact.team ?? "" } }
      : { values: { kind: "email", team: "" } }),
    submit: contact ? "Save" : "Add",
    send: (given) => change(routeOf(office, contact ? `contacts/${contact.id}/` : "contacts/"), given),
  });
}

function showTest(route: string, contact: Contact): void {
  const sendTest = () =>
    request<Schemas["ContactTest"]>(
      "POST",
      `${route}test/`,
      null,
      undefined,
      AbortSignal.timeout(TEST_TIMEOUT_MS),
    );
  showForm({
    title: `Test ${nameOf(contact)}`,
    intro: "The message is marked as a drill, and says that no action is needed.",
    fields: [],
    submit: "Send the test",
    async send() {
      const { sent, problem } = await guarded(sendTest);
      if (!sent) throw new Error(`The test was not sent: ${problem}.`);
      toast({ text: "The test was sent. Check that it arrived.", tone: "done" });
    },
  });
}
