import { lazyPage } from "../shell/lazyPage";

export const LazyDesignPage = lazyPage(async () => (await import("./DesignPage")).DesignPage);
