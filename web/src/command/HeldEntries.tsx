// What a commander recorded with no signal, while command changed hands. Both commanders see this list.

import type { Board } from "../incident/board";
import { byTime } from "../ui/format";
import { Button, ButtonGrid, Empty, Rows, Tag } from "../ui/parts";
import { showLive } from "./LiveDialog";

const heldOn = (board: Board) => Object.values(board.state.held_entry).sort((a, b) => byTime(a.at, b.at));

export const waitingFor = (board: Board) => heldOn(board).filter(({ status }) => status === "waiting");

export const showHeldEntries = (board: Board) =>
  showLive(board, "Entries that were not applied", HeldEntries);

function HeldEntries({ board }: { board: Board }) {
  const ids = waitingFor(board).map(({ id }) => id);
  const settles = board.may("held.apply");
  if (!heldOn(board).length) return <Empty>No entry is waiting.</Empty>;
  return (
    <>
      <p class="intro">
        These were made for command, and reached the server after command had changed hands.{" "}
        {settles
          ? "Apply those that are still true."
          : `Go over them with ${board.command("incident")?.holder_name ?? "command"}.`}
      </p>
      <Rows>
        {heldOn(board).map(({ id, at, text, author_name, status }) => (
          <li key={id}>
            <div>
              <strong>{board.time(at)}</strong> {text}
              <small>{author_name}</small>
            </div>
            {status === "waiting" ? (
              <>
                <Button aria-label={`Apply: ${text}`} onClick={board.offer("held.apply", { ids: [id] })}>
                  Apply
                </Button>
                <Button aria-label={`Dismiss: ${text}`} onClick={board.offer("held.dismiss", { ids: [id] })}>
                  Dismiss
                </Button>
                {!settles && <Tag variant="warning">Not applied</Tag>}
              </>
            ) : (
              <Tag>{status === "applied" ? "Applied" : "Dismissed"}</Tag>
            )}
          </li>
        ))}
      </Rows>
      {ids.length > 1 && (
        <ButtonGrid>
          <Button key={ids.join()} variant="primary" onClick={board.offer("held.apply", { ids })}>
            Apply all {ids.length}, in order
          </Button>
        </ButtonGrid>
      )}
    </>
  );
}
