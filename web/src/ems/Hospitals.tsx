import type { Hospital, Notice } from "../api/types";
import { diversionsNow, spoken } from "../hospitals/standing";
import type { Board } from "../incident/board";
import { offerForm } from "../incident/forms";
import { useNow } from "../live/clock";
import { overview } from "../live/overview";
import { useStore } from "../live/store";
import { showMenu } from "../ui/dialog";
import { byTime, classes, compareLabels, timeAgo } from "../ui/format";
import { Icon } from "../ui/Icon";
import { NOTICE_STATUSES, valuesOf } from "../ui/labels";
import { Card, ColorCount, Empty, Facts, Panel, Tag } from "../ui/parts";
import { withUnsent } from "./beds";
import { isOffloading, patientsOf } from "./patients";
import type { Sending } from "./sending";

const BED_COLORS = ["red", "yellow", "green"] as const;
// With more than this on a small tablet, each card leaves out what needs no attention.
const MOST_IN_FULL = 5;
const ANSWER_TAGS = {
  unanswered: "alarm",
  pending: "warning",
  delivered: "warning",
  acknowledged: "done",
} as const;

export const diverting = ({ diversion }: Hospital, now: number) =>
  diversion && Date.parse(diversion.until) > now ? diversion : null;

/** The whole department's diversion has a tag of its own. A board that an earlier release kept has no list. */
const divertedServices = ({ diversions = [] }: Hospital, now: number) =>
  diversionsNow({ diversions }, now).filter(({ service }) => service !== "ed");

export function Beds({
  hospital: { remaining, reported_by, reported_at, stale_at },
}: {
  hospital: Hospital;
}) {
  const now = useNow();
  if (!remaining || !reported_at)
    return (
      <span class="no-beds">
        <Icon name="bed" /> No bed count
      </span>
    );
  const over = BED_COLORS.filter((color) => remaining[color] < 0).map(
    (color) => `${-remaining[color]} ${color}`,
  );
  return (
    <>
      <span class="color-counts">
        {BED_COLORS.map((color) => (
          <ColorCount key={color} color={color} count={Math.max(0, remaining[color])} />
        ))}
      </span>
      {over.length > 0 && (
        <span>
          <Tag variant="warning">Over capacity by {over.join(", ")}</Tag>
        </span>
      )}
      <small>
        {Date.parse(stale_at ?? "") < now && <Tag variant="warning">Out of date</Tag>}{" "}
        <span class="reporter">{reported_by}, </span>
        {timeAgo(now - Date.parse(reported_at))}
      </small>
    </>
  );
}

export function Hospitals({ board, sending }: { board: Board; sending: Sending | null }) {
  const watching = useStore(overview)?.watching ?? [];
  const now = useNow();
  const hospitals = Object.values(board.state.hospital).sort(
    (a, b) => (a.travel_minutes ?? 0) - (b.travel_minutes ?? 0) || compareLabels(a.name, b.name),
  );
  const notices = Object.values(board.state.notice)
    .filter(({ moot }) => !moot)
    .sort((a, b) => byTime(a.created_at, b.created_at));
  return (
    <Panel
      title="Hospital beds available"
      scrolls
      tools={hospitals.length > MOST_IN_FULL && <small>{hospitals.length} hospitals</small>}
      class={classes("hospitals", hospitals.length > MOST_IN_FULL && "many")}
    >
      {!hospitals.length && <Empty icon="hospital">No hospital has been alerted. Send an MCI alert.</Empty>}
      {hospitals.map((hospital) => {
        const own = notices.filter((notice) => notice.hospital === hospital.id);
        const answer = valuesOf(NOTICE_STATUSES).find((status) =>
          own.some((notice) => notice.status === status),
        );
        const failing = own.some(
          ({ status, superseded, attempts }) => status === "pending" && !superseded && attempts.length > 0,
        );
        const diversion = diverting(hospital, now);
        const sent = patientsOf(board.state).filter(
          (one) => one.hospital === hospital.id && one.status === "en_route",
        );
        const atDoor = sent.filter(isOffloading).length;
        return (
          <Card
            key={hospital.id}
            icon="hospital"
            title={hospital.name}
            aside={!!hospital.travel_minutes && `${hospital.travel_minutes} min`}
            state={answer === "unanswered" ? "alarm" : "normal"}
            chosen={sending ? sending.hospital === hospital.id : undefined}
            onClick={() => (sending ? sending.sendTo(hospital.id) : showHospital(board, hospital, own))}
          >
            <span class="tags">
              {answer && (
                <Tag variant={ANSWER_TAGS[answer]}>
                  {failing ? "Not getting through" : NOTICE_STATUSES[answer]}
                </Tag>
              )}
              {diversion && <Tag variant="alarm">On diversion until {board.time(diversion.until)}</Tag>}
              {divertedServices(hospital, now).map(({ service, until }) => (
                <Tag key={service} variant="alarm">
                  Diverting {spoken(service)} until {board.time(until)}
                </Tag>
              ))}
              {atDoor > 0 && <Tag variant="warning">{atDoor} waiting to offload</Tag>}
              {hospital.disaster_plan && <Tag>Disaster plan active</Tag>}
              <small>{watching.includes(hospital.id) ? "Has Muster open" : "Muster not open"}</small>
            </span>
            <span class="beds">
              <Beds hospital={withUnsent(board, hospital)} />
              {sent.length > atDoor && <small class="sent">{sent.length - atDoor} en route</small>}
            </span>
          </Card>
        );
      })}
    </Panel>
  );
}

function showHospital(board: Board, hospital: Hospital, notices: Notice[]): void {
  const { id, name, phone, trauma_level, travel_minutes } = hospital;
  const waiting = notices.findLast(({ status }) => status !== "acknowledged");
  const diversion = diverting(hospital, Date.now());
  const messages = Object.values(board.state.message).filter((message) => message.hospital === id);
  const tries = ({ attempts }: Notice) =>
    attempts
      .map(({ at, channel, ok, detail }) => `\n  ${board.time(at)} ${channel}: ${ok ? "delivered" : detail}`)
      .join("");
  const facts = {
    Phone: phone && <a href={`tel:${phone}`}>{phone}</a>,
    "Bed count":
      hospital.reported_at && `From ${hospital.reported_by} at ${board.time(hospital.reported_at)}`,
    Trauma: trauma_level && `Level ${trauma_level}`,
    Travel: travel_minutes && `About ${travel_minutes} min, estimated from distance`,
    Diversion: diversion && `${diversion.reason} (${diversion.by})`,
    Messages: messages.map(({ at, by, text }) => `${board.time(at)} ${by}: ${text}`).join("\n"),
    Notices: notices
      .slice(-8)
      .reverse()
      .map(
        (notice) =>
          `${notice.text} (${NOTICE_STATUSES[notice.status]}${notice.acknowledged_by && ` by ${notice.acknowledged_by}`})${tries(notice)}`,
      )
      .join("\n"),
  };
  showMenu(
    name,
    [
      ["Send a message", offerForm(board, "hospital.message", { hospital: id })],
      waiting && ["Reached them by phone", board.offer("notice.telephoned", { id: waiting.id })],
      ["Record a bed count by phone", offerForm(board, "hospital.capacity", { hospital: id })],
    ],
    <Facts of={facts} />,
  );
}
