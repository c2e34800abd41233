import { useLayoutEffect, useRef, useState } from "preact/hooks";
import { Button, Strip } from "../ui/parts";
import { Declined } from "../ui/question";
import { raiseTakeovers } from "../ui/Takeover";
import { watchGestures } from "./gestures";
import { usePicture } from "./picture";
import { MIDDLE, type Point, panned, rotated, type Size, scaleOf, WHOLE, zoomed } from "./view";

const BUTTON_ZOOM = 1.6;
const DOUBLE_TAP_ZOOM = 3;
const ARROW_PX = 80;

interface Props {
  path: string;
  size: Size;
  title: string;
  subtitle: string;
  close(): void;
  remove?(): Promise<void>;
}

/** One photo on the whole screen. It lies over any open dialog, and under any alarm. */
export function Viewer({ path, size, title, subtitle, close, remove }: Props) {
  const { url, problem } = usePicture(path);
  const box = useRef<HTMLDialogElement>(null);
  const frameElement = useRef<HTMLDivElement>(null);
  const [frame, setFrame] = useState(size);
  const [view, setView] = useState(WHOLE);
  const [refusal, setRefusal] = useState("");
  const layout = { photo: size, frame };

  const pan = (by: Point) => setView((was) => panned(was, by, layout));
  const zoom = (factor: number, around = MIDDLE) => setView((was) => zoomed(was, factor, around, layout));
  const doubleTap = (at: Point) =>
    setView((was) => zoomed(was, was.zoom > 1 ? 0 : DOUBLE_TAP_ZOOM, at, layout));

  useLayoutEffect(() => {
    const [dialog, element] = [box.current as HTMLDialogElement, frameElement.current as HTMLDivElement];
    dialog.showModal();
    raiseTakeovers();
    const measure = () => setFrame({ width: element.clientWidth || 1, height: element.clientHeight || 1 });
    const resizes = new ResizeObserver(measure);
    resizes.observe(element);
    measure();
    return () => {
      resizes.disconnect();
      dialog.close();
    };
  }, []);
  useLayoutEffect(() => {
    pan(MIDDLE); // A phone that is turned may leave the photo off the screen.
    return watchGestures(frameElement.current as HTMLDivElement, { pan, zoom, doubleTap });
  }, [frame]);

  const keys: Record<string, () => void> = {
    "+": () => zoom(BUTTON_ZOOM),
    "=": () => zoom(BUTTON_ZOOM),
    "-": () => zoom(1 / BUTTON_ZOOM),
    ArrowLeft: () => pan({ x: ARROW_PX, y: 0 }),
    ArrowRight: () => pan({ x: -ARROW_PX, y: 0 }),
    ArrowUp: () => pan({ x: 0, y: ARROW_PX }),
    ArrowDown: () => pan({ x: 0, y: -ARROW_PX }),
  };
  const showRefusal = (error: Error) => error instanceof Declined || setRefusal(error.message);
  // Its size is set, and not scaled, since Safari would enlarge the few pixels that it first drew.
  const scale = scaleOf(view, layout);
  const placed = {
    width: `${size.width * scale}px`,
    height: `${size.height * scale}px`,
    transform: `translate(-50%, -50%) translate(${view.x}px, ${view.y}px) rotate(${view.quarterTurns * 90}deg)`,
  };

  return (
    <dialog
      ref={box}
      class="photo-viewer"
      data-theme="night"
      aria-label={title}
      onCancel={close}
      onKeyDown={({ key }) => keys[key]?.()}
      // The viewer is drawn inside a patient's row, which may itself open something when it is clicked.
      onClick={(event) => event.stopPropagation()}
    >
      <header>
        <div>
          <h2>{title}</h2>
          <small>{subtitle}</small>
        </div>
        <Button icon="close" aria-label="Close" onClick={close} />
      </header>
      {refusal && (
        <Strip variant="alarm" role="alert">
          {refusal}
        </Strip>
      )}
      <div ref={frameElement} class="photo-stage">
        {url ? (
          <img src={url} alt={title} style={placed} draggable={false} />
        ) : (
          <p role="status">{problem ?? "Loading the photo…"}</p>
        )}
      </div>
      <div class="photo-tools">
        <Button icon="subtract" aria-label="Zoom out" data-repeats onClick={() => zoom(1 / BUTTON_ZOOM)} />
        <Button icon="add" aria-label="Zoom in" data-repeats onClick={() => zoom(BUTTON_ZOOM)} />
        <Button onClick={() => zoom(0)}>Fit</Button>
        <Button icon="rotate" aria-label="Rotate" data-repeats onClick={() => setView(rotated)} />
        <Button onClick={remove && (() => remove().catch(showRefusal))}>Remove</Button>
      </div>
    </dialog>
  );
}
