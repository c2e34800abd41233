const SLOP_PX = 12;

/** Drags by mouse or finger onto any element with `data-drop`. Whatever can be dragged can also be tapped. */
export function draggable(drop: (target: string) => void) {
  return (down: PointerEvent) => {
    const source = down.currentTarget as HTMLElement;
    let ghost: HTMLElement | null = null;
    let over: HTMLElement | null | undefined;

    function move({ clientX, clientY }: PointerEvent): void {
      if (!ghost && Math.hypot(clientX - down.clientX, clientY - down.clientY) < SLOP_PX) return;
      ghost ??= document.body.appendChild(
        Object.assign(document.createElement("div"), {
          className: "ghost",
          textContent: source.dataset.name,
        }),
      );
      ghost.style.translate = `${clientX}px ${clientY}px`;
      over?.removeAttribute("data-over");
      over = document.elementFromPoint(clientX, clientY)?.closest<HTMLElement>("[data-drop]");
      over?.setAttribute("data-over", "");
    }

    function end(event: PointerEvent): void {
      listening.abort();
      ghost?.remove();
      over?.removeAttribute("data-over");
      // A shaky tap ends where it began, and is left to be a click.
      const strayed = !source.contains(document.elementFromPoint(event.clientX, event.clientY));
      if (event.type === "pointerup" && strayed && over) drop(over.dataset.drop ?? "");
    }

    const listening = new AbortController();
    addEventListener("pointermove", move, listening);
    addEventListener("pointerup", end, listening);
    addEventListener("pointercancel", end, listening);
  };
}
