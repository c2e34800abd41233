import { postWithRetry, Refusal } from "../api/http";
import type { Schemas } from "../api/types";
import { ask } from "../ui/question";
import { toast } from "../ui/toasts";
import type { HospitalStatus } from "./feed";

interface Bodies {
  diversions: Schemas["DiversionReport"];
  beds: Schemas["BedReport"];
  "disaster-plan": Schemas["DisasterPlanReport"];
  settings: Schemas["NewSettings"];
}

export const pathOf = ({ code }: HospitalStatus, route: string) => `hospitals/${code}/${route}/`;

/** `hospital` is the row that the author was looking at, so they are asked before replacing anything newer (S4). */
export async function report<Route extends keyof Bodies>(
  hospital: HospitalStatus,
  route: Route,
  body: Bodies[Route],
  confirmed: string[] = [],
): Promise<void> {
  try {
    const sent = { ...body, seen: hospital.seq, confirmed };
    const { text, warnings } = await postWithRetry<Schemas["Reported"]>(pathOf(hospital, route), sent);
    for (const { detail } of warnings) toast({ text: detail, tone: "warning" });
    if (text) toast({ text, tone: "done" });
  } catch (error) {
    if (!(error instanceof Refusal && error.question)) throw error;
    await ask(error.message, error.question.confirm);
    return report(hospital, route, body, [...confirmed, error.code]);
  }
}
