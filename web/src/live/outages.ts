import { personalStore } from "./leaving";
import { useStore } from "./store";

/** Each socket in use that is not live, with the time at which it last was, if ever. */
export const outages = personalStore<Record<string, number | null>>({});
/** Those that have failed. The others are still opening, which says nothing of the signal. */
const failed = personalStore<string[]>([]);

export const isSignalLost = () => failed.value.length > 0;
export const useSignalLost = () => useStore(failed).length > 0;

export function reportOpening(name: string, lastHeard: number | null): void {
  if (!(name in outages.value)) outages.update({ [name]: lastHeard });
}

export function reportDown(name: string, lastHeard: number | null): void {
  reportOpening(name, lastHeard);
  if (!failed.value.includes(name)) failed.set([...failed.value, name]);
}

export function reportUp(name: string): void {
  if (!(name in outages.value)) return;
  const { [name]: _, ...others } = outages.value;
  outages.set(others);
  failed.set(failed.value.filter((other) => other !== name));
}
