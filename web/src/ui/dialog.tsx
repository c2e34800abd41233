import type { ComponentChildren, VNode } from "preact";
import { useLayoutEffect, useRef } from "preact/hooks";
import { personalStore } from "../live/leaving";
import { useStore } from "../live/store";
import { Button, ButtonGrid, type ClickHandler } from "./parts";
import { raiseTakeovers } from "./Takeover";

const current = personalStore<{ content: VNode; serial: number } | null>(null);
let serial = 0;

export const showDialog = (content: VNode) => current.set({ content, serial: serial++ });
export const closeDialog = () => current.set(null);

/**
 * Holds the place of a dialog that needs the server first. Otherwise, on a slow link, it would land on whatever
 * had been opened since. If the user moves on, this never settles.
 */
export function whileLoading<T>(coming: Promise<T>): Promise<T> {
  showDialog(
    <Dialog title="One moment">
      <p class="intro" role="status">
        Waiting for the server…
      </p>
    </Dialog>,
  );
  const shown = current.value;
  return coming.finally(() => (current.value === shown ? closeDialog() : new Promise(() => {})));
}

export function Dialogs() {
  const shown = useStore(current);
  return shown && <div key={shown.serial}>{shown.content}</div>;
}

interface Props {
  title: string;
  close?(): void;
  children: ComponentChildren;
}

export function Dialog({ title, close = closeDialog, children }: Props) {
  const box = useRef<HTMLDialogElement>(null);
  useLayoutEffect(() => {
    const dialog = box.current;
    dialog?.showModal();
    dialog?.querySelector<HTMLElement>("[data-first]")?.focus();
    raiseTakeovers();
    return () => dialog?.close(); // That is what hands the focus back.
  }, []);
  return (
    <dialog ref={box} aria-label={title} onCancel={close}>
      <header>
        <h2>{title}</h2>
        <Button variant="quiet" icon="close" aria-label="Close" onClick={close} />
      </header>
      {children}
    </dialog>
  );
}

export type MenuItem = [label: string, onClick: ClickHandler] | false | null | undefined | "";

/** A string among the items is a heading. */
function Menu({ items }: { items: (MenuItem | string)[] }) {
  const offered = items.filter((item) => item && (typeof item === "string" || item[1]));
  return (
    <ButtonGrid>
      {offered.map((item, index) =>
        Array.isArray(item) ? (
          <Button
            key={item[0]}
            onClick={() => {
              closeDialog();
              item[1]?.();
            }}
          >
            {item[0]}
          </Button>
        ) : (
          Array.isArray(offered[index + 1]) && <h3 key={item}>{item}</h3>
        ),
      )}
    </ButtonGrid>
  );
}

export function showMenu(title: string, items: (MenuItem | string)[], intro?: ComponentChildren): void {
  showDialog(
    <Dialog title={title}>
      {intro}
      <Menu items={items} />
    </Dialog>,
  );
}
