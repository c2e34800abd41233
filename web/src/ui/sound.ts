import { useEffect } from "preact/hooks";
import { Store } from "../live/store";

const TONES = { notice: [880, 660], emergency: [1200, 800, 1200, 800] };

let context: AudioContext | null = null;

/** Browsers keep a page silent until someone has touched it. */
export const soundBlocked = new Store(true);

export function wakeSound(): void {
  context ??= new AudioContext();
  const audio = context;
  audio.onstatechange = () => soundBlocked.set(audio.state !== "running");
  soundBlocked.set(audio.state !== "running");
  audio.resume();
}

for (const gesture of ["click", "keydown"])
  addEventListener(gesture, () => soundBlocked.value && wakeSound());

function play(pitches: number[]): void {
  const audio = context;
  if (audio?.state !== "running") return;
  pitches.forEach((frequency, index) => {
    const tone = new OscillatorNode(audio, { frequency, type: "square" });
    tone.connect(new GainNode(audio, { gain: 0.2 })).connect(audio.destination);
    tone.start(audio.currentTime + index * 0.22);
    tone.stop(audio.currentTime + index * 0.22 + 0.18);
  });
}

export function useAlarm(sounding: boolean, kind: keyof typeof TONES): void {
  useEffect(() => {
    if (!sounding) return;
    wakeSound();
    play(TONES[kind]);
    const timer = setInterval(() => play(TONES[kind]), kind === "notice" ? 2500 : 1400);
    return () => clearInterval(timer);
  }, [sounding, kind]);
}
