import type { ComponentType } from "preact";
import { AuditLog } from "./AuditLog";
import type { Office } from "./api";
import { Authenticator } from "./authenticator/Authenticator";
import { Contacts } from "./Contacts";
import { Details } from "./Details";
import { NeighborsAndNewcomers } from "./FoundingInvitations";
import { Import } from "./imports/Import";
import { Mailbox } from "./mailbox/Mailbox";
import { Paging } from "./Paging";
import { DispatchPages } from "./pages/DispatchPages";
import { People } from "./people/People";
import { RunCards } from "./RunCards";
import { Rules } from "./rules/Rules";
import { SignOn } from "./SignOn";
import { StationDisplays } from "./StationDisplays";
import { Stations } from "./Stations";
import { Tablets } from "./Tablets";
import { Tokens } from "./Tokens";
import { Units } from "./Units";

export interface Section {
  /** The end of its address. */
  path: string;
  title: string;
  Screen: ComponentType<{ office: Office }>;
  /** Which offices have it. Every one does, if this is left out. */
  only?(office: Office): boolean;
}

export const isAgency = (office: Office) => !!office.agency;
/** A dispatch center sends units, and has none of its own. */
export const hasUnits = (office: Office) => isAgency(office) && office.agency?.kind !== "dispatch";

const SECTIONS: Section[] = [
  { path: "people", title: "People", Screen: People },
  { path: "units", title: "Units", Screen: Units, only: hasUnits },
  { path: "stations", title: "Stations", Screen: Stations, only: hasUnits },
  { path: "run-cards", title: "Run cards", Screen: RunCards, only: hasUnits },
  { path: "rules", title: "Rules", Screen: Rules, only: isAgency },
  { path: "neighbors", title: "Neighbors", Screen: NeighborsAndNewcomers, only: isAgency },
  { path: "dispatch-pages", title: "Dispatch pages", Screen: DispatchPages, only: isAgency },
  { path: "mailbox", title: "Mailbox", Screen: Mailbox, only: isAgency },
  { path: "contacts", title: "Contacts", Screen: Contacts },
  { path: "paging", title: "Paging", Screen: Paging },
  { path: "tablets", title: "Tablets", Screen: Tablets, only: hasUnits },
  { path: "station-displays", title: "Station displays", Screen: StationDisplays, only: hasUnits },
  { path: "tokens", title: "Tokens", Screen: Tokens },
  { path: "sign-on", title: "Sign-on", Screen: SignOn },
  { path: "authenticator", title: "Authenticator", Screen: Authenticator },
  { path: "details", title: "Details", Screen: Details },
  { path: "import", title: "Import", Screen: Import },
  { path: "audit-log", title: "Audit log", Screen: AuditLog },
];

export const sectionsOf = (office: Office) => SECTIONS.filter(({ only }) => only?.(office) ?? true);
