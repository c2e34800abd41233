import type { VNode } from "preact";
import { useEffect, useState } from "preact/hooks";
import { EmptyPage } from "../ui/parts";

/** Keeps the page out of the first load. */
export function LazyDesignPage() {
  const [page, setPage] = useState<VNode | null>(null);
  useEffect(() => {
    import("./DesignPage").then(
      ({ DesignPage }) => setPage(<DesignPage />),
      () =>
        setPage(
          <EmptyPage icon="offline" title="No connection">
            <p>This page needs a signal once. Reload it when the signal is back.</p>
          </EmptyPage>,
        ),
    );
  }, []);
  return page;
}
