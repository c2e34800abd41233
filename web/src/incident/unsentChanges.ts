export { awaitsLabel } from "./unsent/patients";
