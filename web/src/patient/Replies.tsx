import type { Patient } from "../api/types";
import { timeOfDay } from "../ui/format";
import { Icon } from "../ui/Icon";
import { Row, Rows } from "../ui/parts";
import { remarksOf } from "./conversation";

/** What the hospital and the crew have written to each other, newest first. */
export function Replies({ patient, timezone }: { patient: Patient; timezone: string }) {
  const remarks = remarksOf(patient);
  if (!remarks.length) return null;
  return (
    <Rows>
      {remarks.toReversed().map(({ id, at, by, text, from_hospital }) => (
        <Row
          key={id}
          lead={<Icon name={from_hospital ? "hospital" : "ambulance"} />}
          detail={`${timeOfDay(at, timezone)}, ${by}`}
        >
          {text}
        </Row>
      ))}
    </Rows>
  );
}
