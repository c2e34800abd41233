import { useNow } from "../live/clock";
import { timeAgo, timeOfDay } from "../ui/format";
import { valuesOf } from "../ui/labels";
import { Button, Panel, Tag } from "../ui/parts";
import { BedsLeft, sourceOf } from "./BedsLeft";
import { chooseService, showService } from "./diverting";
import { type HospitalStatus, useHospitals } from "./feed";
import { showBeds, showDisasterPlan, showSettings } from "./forms";
import { showLog } from "./StatusLog";
import { NotLive, StatusRow } from "./StatusRow";
import { diversionsNow, SERVICES, type Service } from "./standing";

/** A hospital's own status, as the region sees it. Each line opens the way to change it. */
export function OurStatus({ code }: { code: string }) {
  const feed = useHospitals();
  const now = useNow();
  const hospital = feed.hospitals?.find((one) => one.code === code);
  const settings = hospital?.settings;
  return (
    <Panel
      title="Our status"
      class="status-panel"
      tools={
        hospital && (
          <>
            <Button
              variant="quiet"
              onClick={hospital.may.includes("log") ? () => showLog(hospital) : undefined}
            >
              Log
            </Button>
            {settings && hospital.may.includes("settings") && (
              <Button variant="quiet" onClick={() => showSettings(hospital, settings)}>
                Settings
              </Button>
            )}
          </>
        )
      }
    >
      <NotLive feed={feed} now={now} />
      {hospital && <Lines hospital={hospital} live={feed.live} now={now} />}
    </Panel>
  );
}

interface Props {
  hospital: HospitalStatus;
  live: boolean;
  now: number;
}

function Lines({ hospital, live, now }: Props) {
  const { beds, disaster_plan: plan, services } = hospital;
  const ifAllowed = (route: HospitalStatus["may"][number], show: () => void) =>
    hospital.may.includes(route) ? show : undefined;
  const diverted = diversionsNow(hospital, now).map(({ service }) => service);
  const listed = valuesOf(SERVICES).filter((service) => services[service] || diverted.includes(service));
  const unknown = valuesOf(SERVICES).filter(
    (service) => services[service] === null && !listed.includes(service),
  );
  return (
    <>
      {listed.map((service) => (
        <StatusRow
          key={service}
          name={SERVICES[service]}
          onClick={ifAllowed("diversions", () => showService(hospital, service))}
        >
          <ServiceState hospital={hospital} service={service} live={live} now={now} />
        </StatusRow>
      ))}
      {unknown.length > 0 && hospital.may.includes("diversions") && (
        <StatusRow name="Divert another service" onClick={() => chooseService(hospital, unknown)} />
      )}
      <StatusRow
        name="Beds available"
        detail={beds && sourceOf(beds, live, now)}
        onClick={ifAllowed("beds", () => showBeds(hospital))}
      >
        <BedsLeft beds={beds} live={live} now={now} />
      </StatusRow>
      <StatusRow
        name="Disaster plan"
        detail={plan?.at && `${plan.by}, ${timeAgo(now - Date.parse(plan.at))}`}
        onClick={ifAllowed("disaster-plan", () => showDisasterPlan(hospital))}
      >
        {live ? (
          <Tag variant={plan ? "warning" : "plain"}>{plan ? "Active" : "Not active"}</Tag>
        ) : (
          <Tag>Not live</Tag>
        )}
      </StatusRow>
    </>
  );
}

function ServiceState({ hospital, service, live, now }: Props & { service: Service }) {
  const diversions = diversionsNow(hospital, now);
  const own = diversions.find((one) => one.service === service);
  // While the whole emergency department diverts, none of its services is open.
  if (!own && !diversions.some((one) => one.service === "ed"))
    return live ? <Tag variant="done">Open</Tag> : <Tag>Not live</Tag>;
  return (
    <>
      <small>{own ? `until ${timeOfDay(own.until, hospital.timezone)}` : "with the ED"}</small>{" "}
      <Tag variant="warning">{live ? "Diverting" : "Was diverting"}</Tag>
    </>
  );
}
