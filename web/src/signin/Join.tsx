import { newKey, post } from "../api/http";
import type { Me, PostBody } from "../api/types";
import { go } from "../shell/router";
import { signInByToken } from "../shell/session";
import { getItem, setItem } from "../storage/items";
import { count, text } from "../ui/fields";
import { Form } from "../ui/form";

type Crew = PostBody<"join/">;

const ATTEMPT = "muster.joining";
const normalize = (code: string) => code.replace(/\W/g, "").toUpperCase();

/** A guest who scans the same pass again goes back to the crew that they have. */
export function wantsNewCrew({ role }: Me): boolean {
  const code = normalize(location.hash);
  return role !== "guest" || (!!code && code !== (getItem("pass") ?? code));
}

async function join(crew: Crew): Promise<void> {
  // The key outlasts the page, so that scanning again after a lost reply finds the same crew.
  const key = localStorage.getItem(ATTEMPT) ?? newKey();
  localStorage.setItem(ATTEMPT, key);
  await signInByToken(await post("join/", crew, key), localStorage);
  localStorage.removeItem(ATTEMPT);
  setItem("pass", normalize(crew.code));
  go("/", true);
}

export function Join() {
  const code = location.hash.slice(1);
  return (
    <main class="centered">
      <h1>
        <img src="/static/web/icon.svg" alt="" /> Join the incident
      </h1>
      <Form<Crew>
        fields={[
          !code &&
            text("code", "Guest pass code", { required: true, hint: "Get it from command or dispatch." }),
          text("callsign", "Call sign", {
            required: true,
            hint: "As you say it on the radio, such as Engine 7.",
          }),
          text("agency", "Agency", { required: true }),
          count("count", "Crew size", { required: true }),
        ]}
        submit="Ask to join"
        send={(crew) => join({ ...crew, code: code || crew.code })}
      />
    </main>
  );
}
