/** With no incident the alert is a real one, on the unit's call or on a new one. */
export const newAlertPath = (incident?: number) => `/alerts/new${incident ? `/${incident}` : ""}`;
export const alertPath = (incident: number, patient: string) => `/alerts/${incident}/${patient}`;
/** By the name of its entry, such as "queue/00000001-5f3a". */
export const unsentAlertPath = (name: string) => `/alerts/${name}`;
