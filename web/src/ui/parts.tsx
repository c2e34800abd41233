import type { ButtonHTMLAttributes, ComponentChildren } from "preact";
import type { Colour } from "../api/types";
import { words } from "./format";

export type Press = (() => unknown) | undefined;

type ButtonProps = Omit<ButtonHTMLAttributes, "type" | "class"> & { look?: string; press: Press };

/** A button with no press is for something that this person may not do, and is not drawn. */
export function Button({ look = "", press, ...rest }: ButtonProps) {
  if (!press) return null;
  return <button type="button" class={look} onClick={() => press()} {...rest} />;
}

interface PanelProps {
  title: string;
  look?: string;
  tools?: ComponentChildren;
  children: ComponentChildren;
}

export function Panel({ title, look = "", tools, children }: PanelProps) {
  return (
    <section class={`panel ${look}`} aria-label={title}>
      <header>
        <h2>{title}</h2>
        {tools}
      </header>
      <div class="body" tabIndex={look.includes("scrolls") ? 0 : undefined}>
        {children}
      </div>
    </section>
  );
}

export const Empty = ({ children }: { children: ComponentChildren }) => <p class="empty">{children}</p>;

export const Tag = ({ look = "", children }: { look?: string; children: ComponentChildren }) => (
  <span class={`tag ${look}`}>{children}</span>
);

export const Drill = ({ on }: { on: boolean }) => (on ? <Tag look="drill">DRILL</Tag> : null);

export const NotSent = ({ on = true }: { on?: boolean }) => (on ? <Tag look="warning">Not sent</Tag> : null);

export const COLOURS: Colour[] = ["red", "yellow", "green", "gray", "black"];
export const MEANINGS: Record<Colour, string> = {
  red: "Immediate",
  yellow: "Delayed",
  green: "Minor",
  gray: "Expectant",
  black: "Dead",
};

/** Always with its word: colour is never the only cue. */
export const ColourTag = ({ colour }: { colour: Colour | null }) => (
  <span class={`colour ${colour ?? "none"}`}>{colour ? words(colour) : "No colour"}</span>
);

/** Labelled values. Those with nothing in them are left out. */
export function Facts({ of }: { of: Record<string, ComponentChildren> }) {
  const known = Object.entries(of).filter(([, value]) => value || value === 0);
  return (
    <dl class="facts">
      {known.map(([label, value]) => (
        <div key={label}>
          <dt>{label}</dt>
          <dd>{value}</dd>
        </div>
      ))}
    </dl>
  );
}
