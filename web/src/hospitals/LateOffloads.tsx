import { useNow } from "../live/clock";
import { plural } from "../ui/format";
import { Tag } from "../ui/parts";
import { useHospitals } from "./feed";
import { openHospital } from "./openHospital";
import { StatusRow } from "./StatusRow";
import { span } from "./standing";

/** Each ambulance that has waited past a hospital's target. Only dispatch and EMS supervisors are sent any. */
export function LateOffloads() {
  const { hospitals, lateOffloads, live, heard } = useHospitals();
  const now = useNow();
  // With no signal the crew may have left since, so the clock stops where it was last known.
  const asOf = live ? now : (heard ?? now);
  return (
    <div class="late-offloads">
      {lateOffloads.map(({ id, label, hospital: code, since, patients }) => {
        const hospital = hospitals?.find((one) => one.code === code);
        const aboard = patients > 1 ? ` with ${plural(patients, "patient")}` : "";
        return (
          <StatusRow
            key={id}
            name={`${label} ${live ? "is" : "was"} waiting to offload`}
            detail={`At ${hospital?.name}${aboard}, past its ${hospital?.offload_target_minutes} min target`}
            onClick={hospital && (() => openHospital(hospital))}
          >
            <Tag variant="warning" icon="clock">
              {span(asOf - Date.parse(since))}
            </Tag>
          </StatusRow>
        );
      })}
    </div>
  );
}
