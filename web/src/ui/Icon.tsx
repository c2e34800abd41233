// The one icon set: Tabler's outline icons, under the names that Muster uses for them.

import warning from "@tabler/icons/outline/alert-triangle.svg?raw";
import ambulance from "@tabler/icons/outline/ambulance.svg?raw";
import undo from "@tabler/icons/outline/arrow-back-up.svg?raw";
import relieve from "@tabler/icons/outline/arrows-exchange.svg?raw";
import alarm from "@tabler/icons/outline/bell-ringing.svg?raw";
import hazmat from "@tabler/icons/outline/biohazard.svg?raw";
import bus from "@tabler/icons/outline/bus.svg?raw";
import check from "@tabler/icons/outline/check.svg?raw";
import plan from "@tabler/icons/outline/clipboard-list.svg?raw";
import due from "@tabler/icons/outline/clock-exclamation.svg?raw";
import offline from "@tabler/icons/outline/cloud-off.svg?raw";
import evacuate from "@tabler/icons/outline/door-exit.svg?raw";
import more from "@tabler/icons/outline/dots.svg?raw";
import tanker from "@tabler/icons/outline/droplet.svg?raw";
import report from "@tabler/icons/outline/file-text.svg?raw";
import engine from "@tabler/icons/outline/firetruck.svg?raw";
import fire from "@tabler/icons/outline/flame.svg?raw";
import helicopter from "@tabler/icons/outline/helicopter.svg?raw";
import ladder from "@tabler/icons/outline/ladder.svg?raw";
import board from "@tabler/icons/outline/layout-board.svg?raw";
import rescue from "@tabler/icons/outline/lifebuoy.svg?raw";
import log from "@tabler/icons/outline/list.svg?raw";
import map from "@tabler/icons/outline/map-2.svg?raw";
import arrived from "@tabler/icons/outline/map-pin-check.svg?raw";
import menu from "@tabler/icons/outline/menu-2.svg?raw";
import note from "@tabler/icons/outline/pencil.svg?raw";
import pause from "@tabler/icons/outline/player-pause.svg?raw";
import add from "@tabler/icons/outline/plus.svg?raw";
import radio from "@tabler/icons/outline/radio.svg?raw";
import police from "@tabler/icons/outline/shield.svg?raw";
import chief from "@tabler/icons/outline/shield-star.svg?raw";
import chart from "@tabler/icons/outline/sitemap.svg?raw";
import boat from "@tabler/icons/outline/speedboat.svg?raw";
import triage from "@tabler/icons/outline/tag.svg?raw";
import brush from "@tabler/icons/outline/trees.svg?raw";
import truck from "@tabler/icons/outline/truck.svg?raw";
import person from "@tabler/icons/outline/user.svg?raw";
import crew from "@tabler/icons/outline/users.svg?raw";
import mute from "@tabler/icons/outline/volume-off.svg?raw";
import air from "@tabler/icons/outline/wind.svg?raw";
import close from "@tabler/icons/outline/x.svg?raw";

const SOURCES = {
  engine,
  ladder,
  rescue,
  tanker,
  brush,
  hazmat,
  chief,
  ambulance,
  helicopter,
  bus,
  police,
  boat,
  truck,
  menu,
  fire,
  crew,
  evacuate,
  alarm,
  add,
  check,
  close,
  board,
  map,
  chart,
  plan,
  triage,
  report,
  undo,
  warning,
  offline,
  pause,
  more,
  radio,
  log,
  air,
  mute,
  relieve,
  person,
  arrived,
  note,
  due,
};

export type IconName = keyof typeof SOURCES;
export const ICON_NAMES = Object.keys(SOURCES) as IconName[];

/** Tabler's files start with an invisible frame, which has `stroke` before its `d`. */
const strokesOf = (name: IconName) => [...SOURCES[name].matchAll(/<path d="([^"]+)"/g)].map(([, d]) => d);

/** It takes its size and color from the text around it, and is never the only cue. */
export function Icon({ name }: { name: IconName }) {
  return (
    <svg class="icon" viewBox="0 0 24 24" aria-hidden="true">
      {strokesOf(name).map((d) => (
        <path key={d} d={d} />
      ))}
    </svg>
  );
}
