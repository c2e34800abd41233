import { useLayoutEffect, useRef } from "preact/hooks";
import { BannerSlot } from "../alarms/Banner";
import { SilenceButton } from "../alarms/DueAlarms";
import type { Prompt } from "../api/types";
import { Callouts } from "../callouts";
import type { Board } from "../incident/board";
import { handlerFor, usePrompts } from "../incident/prompts";
import { Button } from "../ui/parts";
import { ParOwed } from "./ParDialog";
import { Requests } from "./Requests";

/** EMS Command has its own list. Incident command sees only what it must see to. */
export const useCommandPrompts = (board: Board) =>
  usePrompts(
    board,
    ({ function: side, code }) => side === "incident" || !board.command("ems") || code === "transfer_due",
  );

/** Scrolls a list back to its top when what is most urgent in it changes. */
export function useTopOnNews<T extends HTMLElement>(news: unknown) {
  const list = useRef<T>(null);
  useLayoutEffect(() => void list.current?.scrollTo(0, 0), [news]);
  return list;
}

export function PromptRows({ board, prompts }: { board: Board; prompts: Prompt[] }) {
  return (
    <ul class="board-prompts">
      {prompts.map((prompt) => (
        <li
          key={prompt.code + JSON.stringify(prompt.fields) + (prompt.fields.unit ? "" : prompt.text)}
          class={`board-${prompt.urgency}`}
        >
          <div role={prompt.urgency === "alarm" ? "alert" : undefined}>{prompt.text}</div>
          <Button
            variant={prompt.urgency === "alarm" ? "danger" : "plain"}
            onClick={handlerFor(board, prompt)}
          >
            {prompt.button}
          </Button>
        </li>
      ))}
    </ul>
  );
}

/** Every alarm is drawn in here, so that none can move the board. */
export function DuePanel({ board, withBanners = true }: { board: Board; withBanners?: boolean }) {
  const prompts = useCommandPrompts(board);
  const alarms = prompts.filter(({ urgency }) => urgency === "alarm");
  const list = useTopOnNews<HTMLDivElement>(alarms.map(({ text }) => text).join());
  return (
    <section class="board-panel board-due" aria-label="Due now">
      <header>
        <h2>Due now</h2>
        <span>{prompts.length || ""}</span>
      </header>
      {/* biome-ignore lint/a11y/noNoninteractiveTabindex: it scrolls, so a keyboard must be able to reach it. */}
      <div ref={list} class="board-scroll" tabIndex={0}>
        {withBanners && <BannerSlot />}
        <PromptRows board={board} prompts={alarms} />
        {withBanners && <SilenceButton board={board} />}
        <ParOwed board={board} />
        <PromptRows board={board} prompts={prompts.slice(alarms.length)} />
        <Requests board={board} />
        <Callouts board={board} />
        {!prompts.length && <p class="board-hint">Nothing else is due.</p>}
      </div>
    </section>
  );
}
