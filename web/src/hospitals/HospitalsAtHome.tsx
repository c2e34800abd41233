import { LinkButton } from "../ui/parts";
import { LateOffloads } from "./LateOffloads";

/** For a responder's home screen. Following the board here also keeps its phone numbers on the device. */
export const HospitalsAtHome = () => (
  <>
    <LateOffloads />
    <LinkButton icon="hospital" to="/hospitals">
      Hospital status
    </LinkButton>
  </>
);
