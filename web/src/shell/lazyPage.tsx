import type { ComponentType, VNode } from "preact";
import { useEffect, useState } from "preact/hooks";
import { EmptyPage } from "../ui/parts";

/** Keeps a page out of the first load. */
export function lazyPage<Props extends object>(load: () => Promise<ComponentType<Props>>) {
  let Page: ComponentType<Props> | undefined;
  return function LazyPage(props: Props): VNode | null {
    const [outcome, setOutcome] = useState<"loading" | "loaded" | "failed">("loading");
    useEffect(() => {
      load().then(
        (loaded) => {
          Page = loaded;
          setOutcome("loaded");
        },
        () => setOutcome("failed"),
      );
    }, []);
    if (Page) return <Page {...props} />;
    return outcome === "failed" ? (
      <EmptyPage icon="offline" title="No connection">
        <p>This page needs a signal once. Reload it when the signal is back.</p>
      </EmptyPage>
    ) : null;
  };
}
