import type { ComponentChildren } from "preact";
import { useLayoutEffect, useRef } from "preact/hooks";
import { interruptTyping } from "./guard";

const ranks = new Map<HTMLDialogElement, number>();

/** The browser draws whichever dialog opened last on top, so the takeovers open again after any other. */
export function raiseTakeovers(): void {
  const stack = [...ranks].sort((a, b) => a[1] - b[1]).map(([dialog]) => dialog);
  for (const dialog of stack.toReversed()) dialog.close();
  for (const dialog of stack) {
    dialog.showModal();
    dialog.focus(); // Not on a button, where a stray space would press it.
  }
}

interface Props {
  label: string;
  /** Of several takeovers, the highest is on top. */
  rank: number;
  /** What Escape does. Without this it does nothing. */
  dismiss?(): void;
  children: ComponentChildren;
}

/** An alarm that fills the screen for as long as it is rendered. */
export function Takeover({ label, rank, dismiss, children }: Props) {
  const box = useRef<HTMLDialogElement>(null);
  useLayoutEffect(() => {
    const dialog = box.current as HTMLDialogElement;
    ranks.set(dialog, rank);
    interruptTyping();
    raiseTakeovers();
    return () => {
      ranks.delete(dialog);
      dialog.close();
    };
  }, [rank]);

  function onKeyDown(event: KeyboardEvent): void {
    if (event.key !== "Escape") return;
    event.preventDefault();
    dismiss?.();
  }
  return (
    <dialog
      ref={box}
      class="takeover"
      aria-label={label}
      tabIndex={-1}
      onKeyDown={onKeyDown}
      onCancel={(event) => event.preventDefault()}
      // A second request to close, such as Android's Back, cannot be refused. It can only be undone.
      onClose={({ currentTarget }) => ranks.has(currentTarget) && !currentTarget.open && raiseTakeovers()}
    >
      {children}
    </dialog>
  );
}
