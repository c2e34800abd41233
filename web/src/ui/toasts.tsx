import { useLayoutEffect, useRef } from "preact/hooks";
import { personalStore } from "../live/leaving";
import { useStore } from "../live/store";
import { Button } from "./Button";
import { Icon } from "./Icon";
import { Declined } from "./question";

interface Toast {
  text: string;
  tone: "done" | "news" | "warning" | "error";
  button?: { label: string; onClick(): void };
}

const LIFE_MS = { done: 5000, news: 10_000, warning: 10_000, error: 12_000 };
const ICONS = { done: "allClear", news: "note", warning: "warning", error: "stop" } as const;
const toasts = personalStore<Toast[]>([]);

export const dismiss = (gone: Toast) => toasts.set(toasts.value.filter((toast) => toast !== gone));

export function toast(shown: Toast, lifeMs = LIFE_MS[shown.tone]): void {
  const others = toasts.value.filter(({ tone, text }) => tone !== "done" && text !== shown.text);
  toasts.set([...others.slice(-1), shown]);
  setTimeout(() => dismiss(shown), lifeMs);
}

export function showError(error: Error): void {
  if (!(error instanceof Declined)) toast({ text: error.message, tone: "error" });
}

export function Toasts() {
  const shown = useStore(toasts);
  const box = useRef<HTMLDivElement>(null);
  useLayoutEffect(() => {
    // A popover that opens last is drawn above any dialog.
    box.current?.togglePopover?.(false);
    box.current?.togglePopover?.(shown.length > 0);
  }, [shown]);
  useLayoutEffect(() => {
    // A phone's page ends above its toasts, so that they cover nothing.
    const element = box.current as HTMLDivElement;
    const sizes = new ResizeObserver(() => {
      const room = element.firstChild ? element.offsetHeight : 0;
      document.documentElement.style.setProperty("--toast-room", `${room}px`);
    });
    sizes.observe(element, { box: "border-box" });
    return () => sizes.disconnect();
  }, []);
  return (
    <div ref={box} class="toasts" popover="manual" role="status">
      {shown.map((one) => (
        <ToastLine key={one.text} shown={one} />
      ))}
    </div>
  );
}

export function ToastLine({ shown }: { shown: Toast }) {
  const { text, tone, button } = shown;
  return (
    <div class={`toast ${tone}`}>
      <Icon name={ICONS[tone]} />
      <span>{text}</span>
      {button && (
        <Button
          onClick={() => {
            dismiss(shown);
            button.onClick();
          }}
        >
          {button.label}
        </Button>
      )}
    </div>
  );
}
