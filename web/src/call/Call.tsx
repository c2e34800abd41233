// What dispatch knows of the call: where it is, who called, and the running notes.

import { useEffect } from "preact/hooks";
import { undo } from "../incident/actions";
import type { Board } from "../incident/board";
import { dotted, plural } from "../ui/format";
import { Icon } from "../ui/Icon";
import { Button, Facts, Panel, Row, Rows, Tag } from "../ui/parts";
import { chime } from "../ui/sound";
import { toast } from "../ui/toasts";
import { hasCallDetails, showCall } from ".";
import { dialable } from "./dialable";
import { addNote, editCall } from "./forms";
import { type CallNote, markRead, newestFirst, useUnread } from "./unread";
import "../styles/call.css";

const TOAST_LETTERS = 90;
/** A note is marked as new for this long after the panel shows it. */
const NEW_FOR_MS = 60_000;

interface Props {
  board: Board;
  scrolls?: boolean;
  /** False on a screen that already says where the call is. */
  withPlace?: boolean;
}

export function CallPanel({ board, scrolls, withPlace = true }: Props) {
  const { nature, place_name, cross_streets } = board.incident;
  const [caller] = Object.values(board.state.caller);
  const notes = newestFirst(board);
  const unread = useUnread(board);
  useEffect(() => {
    const timer = setTimeout(markRead, NEW_FOR_MS, notes);
    return () => {
      clearTimeout(timer);
      markRead(notes);
    };
  }, [notes.map(({ id }) => id).join()]);
  return (
    <Panel
      title="Call"
      subtitle={!hasCallDetails(board) && "No caller or notes yet."}
      class="call"
      scrolls={scrolls && hasCallDetails(board)}
      tools={
        board.may("call.note") && (
          <>
            <Button aria-label="Add a call note" icon="add" onClick={() => addNote(board)}>
              Call note
            </Button>
            <Button aria-label="Edit the call" onClick={() => editCall(board)}>
              Edit
            </Button>
          </>
        )
      }
    >
      <Facts
        of={{
          ...(withPlace && { "Dispatched as": nature, Place: place_name, "Cross streets": cross_streets }),
          Caller: caller?.name,
          Callback: caller?.phone && <Callback number={caller.phone} />,
        }}
      />
      {board.me.role === "guest" ? (
        notes.length > 0 && <p role="status">{forGuests(notes)}</p>
      ) : (
        <Rows class="call-notes">
          {notes.map((note) => (
            <Row
              key={note.id}
              detail={dotted(board.time(note.at), note.author_name)}
              actions={<UndoNote board={board} note={note} />}
            >
              {unread.includes(note) && <Tag variant="warning">New</Tag>}{" "}
              {note.text || <span class="faint">Erased at the end of the retention period.</span>}
            </Row>
          ))}
        </Rows>
      )}
    </Panel>
  );
}

const forGuests = (notes: CallNote[]) =>
  `Dispatch has ${plural(notes.length, "call note")} that a guest cannot read. Ask command what you need to know.`;

function Callback({ number }: { number: string }) {
  const digits = dialable(number);
  if (!digits) return <span>{number}</span>;
  return (
    <a class="button" href={`tel:${digits}`}>
      <Icon name="phone" /> {number}
    </a>
  );
}

function UndoNote({ board, note }: { board: Board; note: CallNote }) {
  // The device keeps a log's lines without their changes, so the note's entry is found by its time.
  const entry = board.log.find(
    ({ type, at, actor }) =>
      type === "call.note" && actor === note.author && Date.parse(at) === Date.parse(note.at),
  );
  if (!entry || ![entry.actor, entry.recorded_by].includes(board.me.username)) return null;
  return (
    <Button
      variant="quiet"
      aria-label={`Undo the call note of ${board.time(note.at)}`}
      onClick={() => undo(board.id, entry.seq, board.seq)}
    >
      Undo
    </Button>
  );
}

/** For a board with no room for the panel. It keeps one size, and is amber until the notes are opened. */
export function CallButton({ board }: { board: Board }) {
  const unread = useUnread(board).length;
  const { nature, place_name, cross_streets } = board.incident;
  const latest = newestFirst(board)[0]?.text || dotted(place_name, cross_streets, nature);
  return (
    <Button
      class="call-button"
      variant={unread ? "caution" : "plain"}
      data-meaning="Call details"
      onClick={() => showCall(board)}
    >
      <span>{unread ? plural(unread, "new call note") : "Call details"}</span>
      <small>{latest.slice(0, TOAST_LETTERS)}</small>
    </Button>
  );
}

/** One chime and a toast, which move nothing on the screen and need no answer. */
export function NewNotes({ board, known }: { board: Board; known: Set<string> }) {
  useEffect(() => {
    const added = newestFirst(board).filter(({ id }) => !known.has(id));
    for (const { id } of added) known.add(id);
    const note = added.find(({ author }) => author !== board.me.username);
    if (!note || note.text === "" || board.openMaydays.length || board.evacuation) return;
    const words = note.text ?? "ask command what it says.";
    const text = `Call note: ${words.slice(0, TOAST_LETTERS)}${words.length > TOAST_LETTERS ? "…" : ""}`;
    const button = note.text ? { label: "Read", onClick: () => showCall(board) } : undefined;
    toast({ text, tone: "news", button });
    chime();
  }, [board.state.call_note]);
  return null;
}
