import { timeAgo, timeOfDay } from "../ui/format";
import { Icon } from "../ui/Icon";
import { valuesOf } from "../ui/labels";
import { Facts } from "../ui/parts";
import { BedsLeft, sourceOf } from "./BedsLeft";
import type { HospitalStatus } from "./feed";
import { diversionsNow, isPastTarget, SERVICES, type Service, silenceOf, trafficOf } from "./standing";

interface Props {
  hospital: HospitalStatus;
  live: boolean;
  now: number;
}

/** All that the region knows of one hospital, each figure with its author and its age (P4). */
export function HospitalFacts({ hospital, live, now }: Props) {
  const { beds, disaster_plan: plan, services, timezone } = hospital;
  const since = (at: string | null) => (at ? `, ${timeAgo(now - Date.parse(at))}` : "");
  const special = valuesOf(SERVICES).filter((service) => service !== "ed");
  const offered = special.filter((service) => services[service]).map((service) => nameOf(hospital, service));
  const unknown = special.some((service) => services[service] === null);
  const diversions = diversionsNow(hospital, now).map(({ service, until, reason, by, reported_at }) => (
    <div key={service} class="diversion">
      <strong class="past-target">
        {SERVICES[service]} until {timeOfDay(until, timezone)}
      </strong>
      <small>
        {reason && `${reason} · `}
        {by}
        {since(reported_at)}
      </small>
    </div>
  ));
  const late = isPastTarget(hospital, now);
  return (
    <Facts
      of={{
        [live ? "Diverting" : "Was diverting"]: diversions.length > 0 && diversions,
        Screen: live && silenceOf(hospital, now),
        Ambulances: live && (
          <span class={late ? "past-target" : undefined}>
            {trafficOf(hospital, now)}
            {late && `, past the ${hospital.offload_target_minutes} min target`}
          </span>
        ),
        Beds: (
          <>
            <BedsLeft beds={beds} live={live} now={now} />
            {beds && <small>{sourceOf(beds, live, now)}</small>}
          </>
        ),
        "Disaster plan": plan && (
          <>
            {live ? "Active" : "Was active"}
            <small>
              {plan.by}
              {since(plan.at)}
            </small>
          </>
        ),
        Services: offered.length
          ? `${offered.join(", ")}${unknown ? ". Others are not known." : ""}`
          : unknown
            ? "Not known"
            : "Emergency department only",
      }}
    />
  );
}

function nameOf({ trauma_level, pediatric_trauma_level }: HospitalStatus, service: Service): string {
  if (service !== "trauma") return SERVICES[service];
  const levels = [
    trauma_level && `level ${trauma_level}`,
    pediatric_trauma_level && `pediatric level ${pediatric_trauma_level}`,
  ].filter(Boolean);
  return levels.length ? `Trauma (${levels.join(", ")})` : "Trauma";
}

export const CallLink = ({ phone }: { phone: string }) =>
  phone ? (
    <a class="button call-hospital" href={`tel:${phone}`}>
      <Icon name="phone" />
      Call {phone}
    </a>
  ) : null;
