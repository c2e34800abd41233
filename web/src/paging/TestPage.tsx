import { useEffect, useRef } from "preact/hooks";
import type { Schemas } from "../api/types";
import { useNow } from "../live/clock";
import { useSending } from "../ui/form";
import { dotted } from "../ui/format";
import { Problem } from "../ui/Problem";
import { Button, Panel, Row, Rows, Tag, type TagVariant } from "../ui/parts";
import { type Paging, poll, sendTest } from "./paging";
import { CHANNELS, dayAndTime } from "./words";

type Result = Schemas["OwnTestResult"];

const POLL_MS = 1500;
/** A phone that is on confirms a push within seconds. */
const CONFIRM_MS = 60_000;

/** A service that took the page has not shown it to anyone, so only a phone's own word is green (S5). */
function described({ channel, outcome, problem }: Result, isOld: boolean): [TagVariant, string, string] {
  if (outcome === "shown") return ["done", "Shown", "The device showed it. Check that you could hear it."];
  if (outcome === "failed") return ["alarm", "Failed", `It was not sent: ${problem}.`];
  if (outcome === "dropped") return ["plain", "Not sent", problem && `It was held back: ${problem}.`];
  if (outcome === "waiting" && problem)
    return ["warning", "Trying again", `The last try failed: ${problem}.`];
  if (outcome === "waiting")
    return isOld
      ? ["warning", "Delayed", "The server has not sent it. Tell your administrator."]
      : ["plain", "Sending", ""];
  if (channel === "text")
    return ["plain", "Accepted", "The text service took it. Check that it reached your phone."];
  if (channel === "email")
    return ["plain", "Accepted", "The mail server took it. Check your inbox and spam folder."];
  return isOld
    ? [
        "warning",
        "Not confirmed",
        "The push service took it, but the device has not shown it. Is it on, with a signal?",
      ]
    : ["plain", "Accepted", "The push service took it. Waiting for the device to show it."];
}

export function TestPage({ paging: { test } }: { paging: Paging }) {
  const { run, busy, error } = useSending();
  const now = useNow();
  const end = useRef<HTMLDivElement>(null);
  async function send(): Promise<void> {
    await sendTest();
    requestAnimationFrame(() => end.current?.scrollIntoView({ block: "center" }));
  }
  const isOld = !!test && now - Date.parse(test.at) > CONFIRM_MS;
  const mayChange = test?.results.some(
    ({ channel, outcome }) =>
      outcome === "waiting" || (channel === "push" && outcome === "accepted" && !isOld),
  );
  useEffect(() => {
    if (!mayChange) return;
    let timer = 0;
    const again = () => {
      if (timer >= 0) timer = window.setTimeout(() => poll().then(again), POLL_MS);
    };
    again();
    return () => {
      clearTimeout(timer);
      timer = -1;
    };
  }, [mayChange]);
  return (
    <Panel title="Test">
      <p>
        {test
          ? `Your last test was on ${dayAndTime(test.at)}.`
          : "A test goes only to you, in the same way as a real page. Lock your phone to see how it will arrive."}
      </p>
      <Button icon="send" aria-busy={busy} onClick={() => run(send)}>
        Send me a test page
      </Button>
      {error && <Problem error={error} />}
      {test && (
        <Rows>
          {test.results.map((result, index) => {
            const [variant, word, detail] = described(result, isOld);
            return (
              <Row key={index} detail={detail} actions={<Tag variant={variant}>{word}</Tag>}>
                <b>{dotted(CHANNELS[result.channel], result.device)}</b>
              </Row>
            );
          })}
        </Rows>
      )}
      <div ref={end} />
    </Panel>
  );
}
