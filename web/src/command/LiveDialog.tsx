import type { ComponentChildren } from "preact";
import { type Board, useBoard } from "../incident/board";
import { Dialog, showDialog } from "../ui/dialog";

type Content = (props: { board: Board }) => ComponentChildren;

function LiveDialog({ title, opened, Content }: { title: string; opened: Board; Content: Content }) {
  return (
    <Dialog title={`${opened.incident.drill ? "DRILL: " : ""}${title}`}>
      <Content board={useBoard(opened.id).board ?? opened} />
    </Dialog>
  );
}

/** A dialog that follows the board while it is open. */
export const showLive = (board: Board, title: string, content: Content) =>
  showDialog(<LiveDialog title={title} opened={board} Content={content} />);
