import { useLayoutEffect } from "preact/hooks";
import type { Board } from "../incident/board";
import { personalStore } from "../live/leaving";
import { useStore } from "../live/store";
import { Button, Drill, Strip } from "../ui/parts";
import { useAlarm } from "../ui/sound";
import { Banner } from "./Banner";

/** By incident and source. It is kept here because the board has a Silence button of its own. */
const silenced = personalStore<Record<string, string[]>>({});

export interface Sounding {
  texts: string[];
  silence(): void;
}

/** Those of the texts that have not been silenced on this screen. One that goes and comes back sounds again. */
export function useSounding(source: string, texts: string[]): Sounding {
  const quiet = useStore(silenced)[source] ?? [];
  const remember = (kept: string[]) => silenced.update({ [source]: kept });
  useLayoutEffect(() => {
    if (quiet.some((text) => !texts.includes(text))) remember(quiet.filter((text) => texts.includes(text)));
  });
  return { texts: texts.filter((text) => !quiet.includes(text)), silence: () => remember(texts) };
}

/** `unseen` is for a screen that shows the words itself, and needs only the sound. */
export function AlarmBanner({
  board,
  sounding,
  unseen,
}: {
  board: Board;
  sounding: Sounding;
  unseen?: boolean;
}) {
  const [first, ...others] = sounding.texts;
  useAlarm(!!first, "notice");
  if (!first || unseen) return null;
  return (
    <Banner>
      <Strip
        variant="warning"
        role="alert"
        actions={
          <Button key={sounding.texts.join()} onClick={sounding.silence}>
            Silence
          </Button>
        }
      >
        <Drill on={board.incident.drill} /> <strong>{board.name}:</strong> {first}
        {others.length > 0 && ` And ${others.length} more.`}
      </Strip>
    </Banner>
  );
}
