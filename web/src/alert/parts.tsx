// The part of the crew's alerts that is kept out of the first load.

import { AlertScreen } from "./AlertScreen";
import { NewAlert } from "./NewAlert";
import "../styles/alert.css";

export { AlertWatch } from "./AlertWatch";
export { RecentAlerts, UnderwayOn } from "./RecentAlerts";

export function AlertPage({ where }: { where: string }) {
  const [, , first, second] = where.split("/");
  return first === "new" ? (
    <NewAlert key={where} incident={Number(second) || null} />
  ) : (
    <AlertScreen where={where} />
  );
}
