import { useNow } from "../live/clock";
import { valuesOf } from "../ui/labels";
import { Button, ButtonGrid, Tag } from "../ui/parts";
import { chooseService } from "./diverting";
import { type HospitalStatus, useHospitals } from "./feed";
import { showBeds, showDisasterPlan } from "./forms";
import { CallLink, HospitalFacts } from "./HospitalFacts";
import { showLog } from "./StatusLog";
import { NotLive } from "./StatusRow";
import { SERVICES, standingOf } from "./standing";

export function HospitalDetails({ code }: { code: string }) {
  const feed = useHospitals();
  const now = useNow();
  const hospital = feed.hospitals?.find((one) => one.code === code);
  if (!hospital) return null;
  const { label, variant } = standingOf(hospital, feed.live, now);
  return (
    <>
      <NotLive feed={feed} now={now} />
      <Tag variant={variant}>{label}</Tag>
      <HospitalFacts hospital={hospital} live={feed.live} now={now} />
      <HospitalButtons hospital={hospital} />
    </>
  );
}

/** The phone number, and for dispatch the ways to pass on what the hospital said (P1). */
export function HospitalButtons({ hospital }: { hospital: HospitalStatus }) {
  const diverted = hospital.diversions.map(({ service }) => service);
  const services = valuesOf(SERVICES).filter(
    (one) => hospital.services[one] !== false || diverted.includes(one),
  );
  const ifAllowed = (route: HospitalStatus["may"][number], show: (hospital: HospitalStatus) => void) =>
    hospital.may.includes(route) ? () => show(hospital) : undefined;
  return (
    <ButtonGrid>
      <CallLink phone={hospital.phone} />
      <Button onClick={ifAllowed("diversions", () => chooseService(hospital, services))}>Diversion</Button>
      <Button onClick={ifAllowed("beds", showBeds)}>Bed count</Button>
      <Button onClick={ifAllowed("disaster-plan", showDisasterPlan)}>Disaster plan</Button>
      <Button onClick={ifAllowed("log", showLog)}>Log</Button>
    </ButtonGrid>
  );
}
