import { get } from "../../api/http";
import type { Schemas } from "../../api/types";
import { closeDialog, Dialog, showDialog, whileLoading } from "../../ui/dialog";
import { dotted, numberOf } from "../../ui/format";
import { Button, Row, Strip } from "../../ui/parts";
import { showError } from "../../ui/toasts";
import { guarded, type Office, routeOf } from "../api";
import { SearchedList } from "../SearchedList";
import { dateAndTime } from "../words";
import { Reading, ShapeTag } from "./Reading";
import type { Teaching } from "./Teach";

type Received = Schemas["RecentPage"];

const OUTCOMES = { opened: "Opened", updated: "Updated", repeat: "Repeated", ended: "Canceled or cleared" };
const outcomeOf = (page: Received) => `${OUTCOMES[page.outcome]} ${numberOf(page)}`;

export function RecentPages({ office, teach }: Teaching) {
  return (
    <SearchedList<Schemas["RecentPageList"]>
      title="Recent pages"
      route={routeOf(office, "pages/")}
      empty="No page has come yet. Your dispatch center can send them to your mailbox, or a program can post them with a token."
    >
      {({ received }) =>
        received.map((page) => (
          <Row
            key={page.id}
            detail={dotted(dateAndTime(page.taken_at, office), outcomeOf(page))}
            actions={
              page.opening && (
                <Button
                  aria-label={`View the page that ${outcomeOf(page).toLowerCase()}`}
                  onClick={() => show(office, page, teach).catch(showError)}
                >
                  View
                </Button>
              )
            }
          >
            <ShapeTag {...page} /> {page.opening || "Its text is no longer kept."}
          </Row>
        ))
      }
    </SearchedList>
  );
}

async function show(office: Office, page: Received, teach: Teaching["teach"]): Promise<void> {
  const whole = await whileLoading(
    guarded(() => get<Schemas["WholePage"]>(routeOf(office, `pages/${page.id}/`))),
  );
  const teachFromIt = () => {
    closeDialog();
    teach({ samples: [{ text: whole.sample, marks: [] }] });
  };
  showDialog(
    <Dialog title={outcomeOf(page)}>
      <div class="page-stack">
        {page.warnings.map(({ detail }) => (
          <Strip key={detail} variant="warning">
            {detail}
          </Strip>
        ))}
        <p class="page-text">{whole.subject ? `Subject: ${whole.subject}\n${whole.text}` : whole.text}</p>
        <h3>How it would be read now</h3>
        <Reading of={whole.reading} />
        <Button variant={whole.reading.shape === "unread" ? "primary" : "plain"} onClick={teachFromIt}>
          Teach a format from this page
        </Button>
      </div>
    </Dialog>,
  );
}
