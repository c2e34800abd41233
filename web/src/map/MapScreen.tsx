import { useEffect, useLayoutEffect, useRef, useState } from "preact/hooks";
import type { Schemas } from "../api/types";
import type { Board } from "../incident/board";
import { openForm } from "../incident/forms";
import { signedIn } from "../shell/session";
import { showMenu } from "../ui/dialog";
import { MARKER_ICONS, MARKER_KINDS, valuesOf } from "../ui/labels";
import { Button } from "../ui/parts";
import { showError } from "../ui/toasts";
import type { SceneMap } from "./sceneMap";

type Marker = Schemas["MarkerEntity"];

export function MapScreen({ board }: { board: Board }) {
  const canvas = useRef<HTMLDivElement>(null);
  const [map, setMap] = useState<SceneMap | null>(null);
  // What the next tap on the map does: place a new marker of this kind, or move this marker.
  const [armed, arm] = useState<Marker["kind"] | Marker | null>(null);
  const mayEdit = board.may("marker.place");
  const { lat, lon } = board.incident;

  useEffect(() => {
    const { tiles, tiles_credit } = signedIn();
    // With no location, tiles would show the wrong place, so the background stays blank.
    const center = lat === null || lon === null ? null : { lat, lon };
    const made = import("./sceneMap").then(
      ({ SceneMap }) => canvas.current && new SceneMap(canvas.current, center, tiles, tiles_credit),
    );
    made.then(setMap, () =>
      showError(new Error("The map has not been loaded on this device yet. It needs a signal once.")),
    );
    return () =>
      void made.then(
        (drawn) => drawn?.remove(),
        () => {},
      );
  }, [lat, lon]);

  useLayoutEffect(() => {
    if (!map) return;
    map.onTap = (spot) => {
      if (typeof armed === "string") openForm(board, "marker.place", { kind: armed, ...spot });
      else if (armed) board.tap("marker.move", { id: armed.id, ...spot });
      arm(null);
    };
    map.onDrag = (id, spot) => board.tap("marker.move", { id, ...spot });
    map.onMarker = (marker) =>
      mayEdit &&
      showMenu(marker.label || MARKER_KINDS[marker.kind], [
        ["Move", () => arm(marker)],
        ["Remove", () => board.tap("marker.remove", { id: marker.id })],
      ]);
    map.show(board.state, mayEdit);
  });

  const unplaced = Object.values(board.state.marker).filter((marker) => marker.lat === null);
  return (
    <main class="map-screen">
      <div class="map-tools">
        {armed ? (
          <>
            <strong>Tap the map where it is.</strong>
            <Button onClick={() => arm(null)}>Cancel</Button>
          </>
        ) : (
          <>
            {mayEdit &&
              valuesOf(MARKER_KINDS).map((kind) => (
                <Button key={kind} icon={MARKER_ICONS[kind]} onClick={() => arm(kind)}>
                  {MARKER_KINDS[kind]}
                </Button>
              ))}
            {mayEdit &&
              unplaced.map((marker) => (
                <Button key={marker.id} variant="caution" icon="pin" onClick={() => arm(marker)}>
                  Place: {marker.label}
                </Button>
              ))}
            <Button variant="quiet" icon="locate" class="map-view" onClick={() => map?.fitScene()}>
              Scene
            </Button>
            {lat !== null && (
              <Button variant="quiet" icon="hospital" onClick={() => map?.fitAll()}>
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
