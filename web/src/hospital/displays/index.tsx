import { showDialog } from "../../ui/dialog";
import { lazy } from "../../ui/lazy";

const Displays = lazy("The list of displays", async () => (await import("./Displays")).Displays);

export const showDisplays = () => showDialog(<Displays />);
