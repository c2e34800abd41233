import { useMemo } from "preact/hooks";
import { newKey } from "../api/http";
import { signInByToken } from "../shell/session";
import { type Field, Form } from "../ui/form";

const CREW: Field[] = [
  {
    name: "callsign",
    label: "Call sign",
    required: true,
    hint: "As you say it on the radio, such as Engine 7.",
  },
  { name: "agency", label: "Agency", required: true },
  { name: "count", label: "People on the crew", kind: "count", required: true },
];

export function Join() {
  const code = location.hash.slice(1);
  const key = useMemo(newKey, []);
  return (
    <main class="gate">
      <h1>Join the incident</h1>
      <Form
        fields={
          code
            ? CREW
            : [{ name: "code", label: "Code", required: true, hint: "Command or dispatch has it." }, ...CREW]
        }
        submit="Ask to join"
        send={async (values) => {
          sessionStorage.clear();
          await signInByToken("join/", { code, ...values }, localStorage, key);
          location.replace("/");
        }}
      />
    </main>
  );
}
