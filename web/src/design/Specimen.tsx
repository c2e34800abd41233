import type { ComponentChildren } from "preact";

interface Props {
  title: string;
  /** When to use it. */
  use: string;
  children: ComponentChildren;
}

/** One part of the design system, by day and by night. */
export function Specimen({ title, use, children }: Props) {
  return (
    <section class="specimen" aria-label={title}>
      <h2>{title}</h2>
      <p>{use}</p>
      {["day", "night"].map((theme) => (
        <div key={theme} data-theme={theme}>
          {children}
        </div>
      ))}
    </section>
  );
}

export const SideBySide = ({ children }: { children: ComponentChildren }) => (
  <div class="side-by-side">{children}</div>
);

export const doNothing = () => {};
