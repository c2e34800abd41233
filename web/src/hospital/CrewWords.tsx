import { COPY, quoted } from "../patient/conversation";
import { ALERT_KINDS, ageAndSex } from "../patient/words";
import { classes, dotted } from "../ui/format";
import { Icon } from "../ui/Icon";
import { Button } from "../ui/parts";
import type { Written } from "./waitingRemarks";

/** The wall's banner, while a crew's message is the first thing to answer. */
export function CrewWords({ written, loud, more }: { written: Written; loud: boolean; more: number }) {
  const { board, patient, remarks, hidden } = written;
  const { vehicle, alert, tag } = patient;
  return (
    <section class={classes("notices", loud && "loud")} role="alert" aria-label="Notices">
      <Icon name="message" />
      <div class="alert-words crew-words">
        <h2>
          {dotted(
            board.incident.drill && "DRILL",
            `Message from ${vehicle || "the crew"}`,
            alert ? ALERT_KINDS[alert] : `Tag ${tag}`,
            ageAndSex(patient),
          )}
        </h2>
        <p>{quoted(remarks)}</p>
      </div>
      {more > 0 && <strong class="more-notices">and {more} more</strong>}
      <Button
        key={remarks.at(-1)?.id}
        size="big"
        onClick={hidden ? undefined : () => board.tap("patient.reply", { tag, text: COPY })}
      >
        {COPY}
      </Button>
    </section>
  );
}
