import { useState } from "preact/hooks";
import { optionsOf } from "../../ui/fields";
import { Segments } from "../../ui/parts";
import type { Office } from "../api";
import { draftOf, keepDraft } from "./draft";
import { Formats } from "./Formats";
import { RecentPages } from "./RecentPages";
import { type Lesson, Teach } from "./Teach";
import { TryPage } from "./TryPage";
import { Natures, UnitNames } from "./Words";
import "../../styles/dispatch-pages.css";

const TABS = {
  recent: "Recent",
  try: "Try",
  formats: "Formats",
  natures: "Natures",
  units: "Units",
};

export function DispatchPages({ office }: { office: Office }) {
  const [tab, setTab] = useState<keyof typeof TABS>("recent");
  const [lesson, teach] = useState<Lesson | null>(() => draftOf(office));
  const leave = (saved: boolean) => {
    keepDraft(office, null);
    teach(null);
    if (saved) setTab("formats");
  };
  if (lesson) return <Teach office={office} lesson={lesson} leave={leave} />;
  return (
    <>
      <div class="page-tabs">
        <Segments options={optionsOf(TABS)} chosen={tab} choose={(chosen) => setTab(chosen)} />
      </div>
      {tab === "recent" && <RecentPages office={office} teach={teach} />}
      {tab === "try" && <TryPage office={office} teach={teach} />}
      {tab === "formats" && <Formats office={office} teach={teach} />}
      {tab === "natures" && <Natures office={office} />}
      {tab === "units" && <UnitNames office={office} />}
    </>
  );
}
