// What a crew must not miss, even after the hospital has acknowledged its alert.

import { useNow } from "../live/clock";
import { COPY, GOOD_NEWS, quoted, unanswered } from "../patient/conversation";
import { Button, Strip } from "../ui/parts";
import { diversionsAhead } from "./needs";
import { type Run, tap } from "./run";
import { CallLink } from "./StandingCard";

export function Cautions({ run }: { run: Run }) {
  const { patient } = run;
  const hospital = run.contact(patient.hospital);
  const theirs = unanswered(patient, "hospital");
  const ours = unanswered(patient, "crew").filter(({ text }) => text !== GOOD_NEWS);
  const call = <CallLink hospital={hospital} />;
  return (
    <>
      {diversionsAhead(run, useNow()).map((words) => (
        <Strip key={words} variant="warning" role="alert" actions={call}>
          <strong>{words}</strong> Ask whether they can take your patient.
        </Strip>
      ))}
      {theirs.length > 0 && (
        <Strip
          key={theirs.at(-1)?.id}
          variant="warning"
          role="alert"
          actions={<Button onClick={() => tap(run, "patient.reply", { text: COPY })}>{COPY}</Button>}
        >
          {hospital.name} says <strong>{quoted(theirs)}</strong>
        </Strip>
      )}
      {ours.length > 0 && (
        <Strip variant="warning" role="status" actions={call}>
          <strong>No answer yet</strong> to {quoted(ours)}
        </Strip>
      )}
    </>
  );
}
