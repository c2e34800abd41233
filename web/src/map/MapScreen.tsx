import { useEffect, useLayoutEffect, useRef, useState } from "preact/hooks";
import type { Schemas } from "../api/types";
import type { Board } from "../incident/board";
import { openForm } from "../incident/forms";
import { signedIn } from "../shell/session";
import { showMenu } from "../ui/dialog";
import { words } from "../ui/format";
import { Button } from "../ui/parts";
import { complain } from "../ui/toasts";
import type { Sketch } from "./sketch";

type Marker = Schemas["MarkerEntity"];

const KINDS: Marker["kind"][] = ["command_post", "staging", "treatment", "landing_zone", "hazard", "search"];

export function MapScreen({ board }: { board: Board }) {
  const canvas = useRef<HTMLDivElement>(null);
  const [sketch, setSketch] = useState<Sketch | null>(null);
  // What the next tap on the map does: place a new marker of this kind, or move this marker.
  const [armed, arm] = useState<Marker["kind"] | Marker | null>(null);
  const mayEdit = board.may("marker.place");
  const { lat, lon } = board.incident;

  useEffect(() => {
    const { tiles, tiles_credit } = signedIn();
    // With no location, tiles would show the wrong place, so it stays a sketch.
    const centre = lat === null || lon === null ? null : { lat, lon };
    const made = import("./sketch").then(
      ({ Sketch }) => canvas.current && new Sketch(canvas.current, centre, tiles, tiles_credit),
    );
    made.then(setSketch, () =>
      complain(new Error("The map has not been loaded on this device yet. It needs a signal once.")),
    );
    return () =>
      void made.then(
        (drawn) => drawn?.remove(),
        () => {},
      );
  }, [lat, lon]);

  useLayoutEffect(() => {
    if (!sketch) return;
    sketch.onTap = (spot) => {
      if (typeof armed === "string") openForm(board, "marker.place", { kind: armed, ...spot });
      else if (armed) board.tap("marker.move", { id: armed.id, ...spot });
      arm(null);
    };
    sketch.onDrag = (id, spot) => board.tap("marker.move", { id, ...spot });
    sketch.onMarker = (marker) =>
      mayEdit &&
      showMenu(marker.label || words(marker.kind), [
        ["Move it", () => arm(marker)],
        ["Remove it", () => board.tap("marker.remove", { id: marker.id })],
      ]);
    sketch.show(board.state, mayEdit);
  });

  const unplaced = Object.values(board.state.marker).filter((marker) => marker.lat === null);
  return (
    <main class="map-screen">
      <div class="unit-bar">
        {armed ? (
          <>
            <strong>Tap the map where it is.</strong>
            <Button press={() => arm(null)}>Cancel</Button>
          </>
        ) : (
          <>
            {mayEdit &&
              KINDS.map((kind) => (
                <Button key={kind} press={() => arm(kind)}>
                  {words(kind)}
                </Button>
              ))}
            {mayEdit &&
              unplaced.map((marker) => (
                <Button key={marker.id} look="caution" press={() => arm(marker)}>
                  Place: {marker.label}
                </Button>
              ))}
            <Button look="quiet" press={() => sketch?.fitScene()}>
              Scene
            </Button>
            {lat !== null && (
              <Button look="quiet" press={() => sketch?.fitAll()}>
                Hospitals
              </Button>
            )}
          </>
        )}
      </div>
      <div ref={canvas} class="map" />
    </main>
  );
}
