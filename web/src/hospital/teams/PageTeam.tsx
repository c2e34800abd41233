import type { Patient, Schemas } from "../../api/types";
import type { Board } from "../../incident/board";
import { useCached } from "../../live/fetched";
import { Button, ButtonRow } from "../../ui/parts";
import { PageStatus } from "./PageStatus";
import { pagesFor, TEAMS, type Team } from "./summary";
import "../../styles/teams.css";

const SUGGESTED: Partial<Record<string, Team>> = { stemi: "cath_lab", stroke: "stroke", trauma: "trauma" };

/** The buttons that page a team for this patient, and who has answered. */
export function PageTeam({ board, patient }: { board: Board; patient: Patient }) {
  const rosters = useCached<Schemas["TeamList"]>(`hospitals/${board.me.hospital}/teams/`)?.teams;
  if (!board.may("team.page")) return null;
  const pages = pagesFor(board.state, patient);
  const suggested = SUGGESTED[patient.alert ?? ""];
  const teams = (Object.keys(TEAMS) as Team[]).sort((a, b) => +(b === suggested) - +(a === suggested));

  function button(team: Team) {
    const name = TEAMS[team].toLowerCase();
    // Each button keeps its place, so that a second tap cannot land on another team's (S10).
    const underWay = pages.some((page) => page.team === team && !page.stood_down_at);
    const empty = rosters?.find((roster) => roster.team === team)?.contacts.length === 0;
    return (
      <Button
        key={team}
        variant={team === suggested && !underWay && !empty ? "primary" : "plain"}
        disabled={underWay || empty}
        onClick={() => board.tap("team.page", { tag: patient.tag, team })}
      >
        Page {name}
        {(underWay || empty) && <small>{underWay ? "See below" : "No contacts: call them"}</small>}
      </Button>
    );
  }

  return (
    <section class="page-team" aria-label="Teams">
      <ButtonRow>{teams.map(button)}</ButtonRow>
      {pages.map((page) => (
        <PageStatus key={page.id} board={board} page={page} />
      ))}
    </section>
  );
}
