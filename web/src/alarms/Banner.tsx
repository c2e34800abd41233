// A banner usually pushes the page down. A screen whose regions must never move gives it a slot instead.

import { type ComponentChildren, createPortal } from "preact";
import { useLayoutEffect, useRef } from "preact/hooks";
import { Store, useStore } from "../live/store";

const slot = new Store<HTMLElement | null>(null);

export function Banner({ children }: { children: ComponentChildren }) {
  const into = useStore(slot);
  return into ? createPortal(<div>{children}</div>, into) : children;
}

export function BannerSlot() {
  const box = useRef<HTMLDivElement>(null);
  useLayoutEffect(() => {
    const element = box.current;
    slot.set(element);
    return () => void (slot.value === element && slot.set(null));
  }, []);
  return <div ref={box} class="board-banners" />;
}
