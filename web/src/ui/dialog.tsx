import type { ComponentChildren, VNode } from "preact";
import { useLayoutEffect, useRef } from "preact/hooks";
import { Store, useStore } from "../live/store";
import { Button } from "./parts";

const current = new Store<{ content: VNode; serial: number } | null>(null);
let serial = 0;

export const showDialog = (content: VNode) => current.set({ content, serial: serial++ });
export const closeDialog = () => current.set(null);

export function Dialogs() {
  const shown = useStore(current);
  return shown && <div key={shown.serial}>{shown.content}</div>;
}

interface Props {
  title: string;
  children: ComponentChildren;
}

export function Dialog({ title, children }: Props) {
  const box = useRef<HTMLDialogElement>(null);
  useLayoutEffect(() => {
    const dialog = box.current;
    dialog?.showModal();
    dialog?.querySelector<HTMLElement>("[data-first]")?.focus();
    return () => dialog?.close(); // That is what hands the focus back.
  }, []);
  return (
    <dialog ref={box} aria-label={title} onCancel={closeDialog}>
      <header>
        <h2>{title}</h2>
        <Button look="quiet" press={closeDialog}>
          Close
        </Button>
      </header>
      {children}
    </dialog>
  );
}

export type MenuItem = [label: string, press: () => unknown] | false | null | undefined | "";

/** A string among the items is a heading. */
function Menu({ items }: { items: (MenuItem | string)[] }) {
  return (
    <div class="menu">
      {items.map(
        (item) =>
          item &&
          (typeof item === "string" ? (
            <h3 key={item}>{item}</h3>
          ) : (
            <Button
              key={item[0]}
              press={() => {
                closeDialog();
                item[1]();
              }}
            >
              {item[0]}
            </Button>
          )),
      )}
    </div>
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
