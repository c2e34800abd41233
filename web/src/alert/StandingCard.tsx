import { Icon } from "../ui/Icon";
import { Button } from "../ui/parts";
import type { Contact } from "./run";
import type { Standing } from "./standing";

const ICONS = { call: "alarm", told: "offline", waiting: "clock", seen: "allClear" } as const;

/** An extension is dialed after a pause. */
const dialed = (phone: string) => phone.replace(/\s*(ext\.?|x)\s*/i, ",").replace(/[^\d+,]/g, "");

export function CallLink({ hospital: { name, phone } }: { hospital: Contact }) {
  if (!phone) return <p>The directory has no number for {name}. Use the radio.</p>;
  return (
    <a class="button call-link" href={`tel:${dialed(phone)}`}>
      <Icon name="phone" />
      Call {phone}
    </a>
  );
}

interface Props {
  standing: Standing;
  drill: boolean;
  /** What it is about, where that is not the alert itself. */
  about?: string;
  /** The answer of a hospital that was left is never green, or it would pass for the new one's. */
  former?: boolean;
  /** Records that the crew has made the call. */
  onReached(): void;
}

export function StandingCard({ standing, drill, about, former, onReached }: Props) {
  const { state, headline, detail, hospital } = standing;
  return (
    <section
      class={`alert-standing is-${former && state === "seen" ? "settled" : state}`}
      aria-label={about ?? "Status"}
    >
      <div role={state === "call" ? "alert" : "status"}>
        {about && <p class="about">{about}</p>}
        <h2>
          <Icon name={ICONS[state]} /> {headline}
        </h2>
        <p>
          {detail} {drill && state === "call" && "If you call, say that it is a DRILL."}
        </p>
      </div>
      {state === "call" && (
        <div class="alert-calls">
          <CallLink hospital={hospital} />
          <Button onClick={onReached}>I reached them</Button>
        </div>
      )}
    </section>
  );
}
