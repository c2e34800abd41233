import { lazy } from "../ui/lazy";

export const LazyDesignPage = lazy("The design page", async () => (await import("./DesignPage")).DesignPage);
