import type { Board } from "../../incident/board";
import { Button, Drill, Strip } from "../../ui/parts";
import { TEAMS, unreached } from "./summary";

/** A canceled patient leaves the wall, so a stand-down that failed needs a place of its own. */
export function UntoldTeams({ board }: { board: Board }) {
  const pages = Object.values(board.state.team_page ?? {});
  return (
    <>
      {pages
        .filter((page) => page.stood_down_at && unreached(page).length)
        .map((page) => (
          <Strip
            key={page.id}
            variant="warning"
            role="alert"
            actions={
              <Button onClick={board.offer("team.called_off", { page: page.id })}>
                I told them by phone
              </Button>
            }
          >
            <Drill on={board.incident.drill} /> {TEAMS[page.team]} NOT TOLD to stand down from the page of{" "}
            {board.time(page.created_at)}. Call:{" "}
            {unreached(page)
              .map(({ label }) => label)
              .join(", ")}
            .
          </Strip>
        ))}
    </>
  );
}
