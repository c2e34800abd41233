import { useLayoutEffect } from "preact/hooks";
import { Banner } from "../alarms/Banner";
import { NoteWatch } from "../call";
import { BoardStatus } from "../command/BoardStatus";
import { BoardTools } from "../command/BoardTools";
import { CommandBoard } from "../command/CommandBoard";
import { OrgChart } from "../command/OrgChart";
import { PlanScreen } from "../command/PlanScreen";
import { selection } from "../command/selection";
import { alarmName } from "../command/tray";
import { CrewScreen } from "../crew/CrewScreen";
import { EmsBoard, useEmsBoardAhead } from "../ems";
import { TriageScreen } from "../ems/TriageScreen";
import { MapScreen } from "../map/MapScreen";
import { BottomBar, type Tab } from "../shell/BottomBar";
import { go } from "../shell/router";
import { TopBar } from "../shell/TopBar";
import { dotted, numberOf } from "../ui/format";
import { INCIDENT_TYPES } from "../ui/labels";
import { lazy } from "../ui/lazy";
import { Button, Drill, Strip } from "../ui/parts";
import { toast } from "../ui/toasts";
import { type Board, useBoard } from "./board";

// It needs the server anyway. The other views must open with no signal, even where there is no service worker.
const ReviewScreen = lazy("Reports", async () => (await import("../review/ReviewScreen")).ReviewScreen);

const VIEWS = {
  command: ["Command", "board", CommandBoard],
  ems: ["EMS", "ambulance", EmsBoard],
  chart: ["Org chart", "chart", OrgChart],
  plan: ["Plan", "plan", PlanScreen],
  map: ["Map", "map", MapScreen],
  crew: ["Crew", "crew", CrewScreen],
  triage: ["Triage", "triage", TriageScreen],
  review: ["Reports", "report", ReviewScreen],
} as const;
type View = keyof typeof VIEWS;

function viewsFor({ me }: Board): View[] {
  if (me.role === "guest") return ["crew", "triage", "map"];
  return (Object.keys(VIEWS) as View[]).filter((view) => view !== "crew" || me.role === "responder");
}

function firstView(board: Board): View {
  if (!board.open && board.me.role === "dispatcher") return "review";
  if (board.holds("ems")) return "ems";
  if (board.inCharge) return "command";
  return "crew";
}

/** The board is headed by its command, and every other screen by the address. */
function headingOf(board: Board, view: View): [title: string, subtitle: string] {
  const { address, type, closed_at, passed_by } = board.incident;
  const closed = closed_at && `Closed ${board.time(closed_at)}`;
  const [numbered, kind] = [numberOf(board.incident), INCIDENT_TYPES[type]];
  if (view !== "command") return [address, dotted(numbered, closed, kind, board.me.name)];
  const command = board.state.command.incident;
  const holder = command && (command.status === "active" ? command.holder_name : "Terminated");
  const title = command?.name ?? (passed_by ? "Command passed: unfilled" : "No command");
  return [title, dotted(numbered, closed || holder, address, kind)];
}

export function IncidentScreen({ id, view }: { id: number; view: string }) {
  const { board, refused } = useBoard(id);
  useEmsBoardAhead(board);
  const known = !!board && viewsFor(board).includes(view as View);
  const survivor = view === "review" ? null : board?.incident.merged_into;
  useLayoutEffect(() => {
    if (survivor) {
      toast({ text: `${board?.name} was merged into this incident.`, tone: "warning" });
      go(`/incidents/${survivor}/${view}`, true);
    } else if (board && !known) go(`/incidents/${id}/${firstView(board)}`, true);
  });
  if (!board || !known) {
    return (
      <>
        <TopBar title="Incident" incident={refused ? undefined : id} />
        <main class="centered">{refused ?? "Loading the board. This needs a connection."}</main>
      </>
    );
  }
  const Screen = VIEWS[view as View][2];
  const [title, subtitle] = headingOf(board, view as View);
  const level = board.state.alarm.alarm?.level ?? 0;
  const onBoard = view === "command";
  const drill = board.state.drill.drill;
  const tabs: Tab[] = viewsFor(board)
    .filter((key) => key !== "review" || view === key)
    .map((key) => ({ to: `/incidents/${id}/${key}`, label: VIEWS[key][0], icon: VIEWS[key][1] }));
  if (board.me.role === "dispatcher") tabs.unshift({ to: "/", label: "Dispatch", icon: "radio" });
  return (
    <>
      <TopBar
        title={title}
        subtitle={subtitle}
        aside={level > 1 && alarmName(level)}
        badge={<Drill on={board.incident.drill} />}
        incident={id}
        closed={!board.open}
        tools={onBoard && <BoardTools board={board} />}
        onMaydayTap={
          onBoard && board.inCharge && board.open ? () => selection.set({ mode: "mayday" }) : undefined
        }
      />
      {drill?.waiting_for && (
        <Banner>
          <Strip
            key={drill.cue}
            actions={<Button onClick={board.offer("drill.stand_in", {})}>Play it for them</Button>}
          >
            <strong>{drill.waiting_for}:</strong> {drill.cue}
          </Strip>
        </Banner>
      )}
      <NoteWatch key={id} board={board} />
      <Screen board={board} />
      <BottomBar tabs={tabs}>
        {(onBoard || view === "ems") && <BoardStatus board={board} withTiles={onBoard} />}
      </BottomBar>
    </>
  );
}
