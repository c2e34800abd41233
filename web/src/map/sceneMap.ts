// Loaded only when the map opens.

import L from "leaflet";
import { h, render } from "preact";
import { Icon } from "../ui/Icon";
import "leaflet/dist/leaflet.css";
import type { Schemas, State } from "../api/types";
import { MARKER_ICONS, MARKER_KINDS } from "../ui/labels";

type Marker = Schemas["MarkerEntity"];
type Spot = { lat: number; lon: number };

const METERS_PER_FOOT = 0.3048;
const RINGS_FT = [100, 250, 500];
const SCENE_ZOOM = 18;

const spotOf = (point: L.LatLng): Spot => ({ lat: point.wrap().lat, lon: point.wrap().lng });

/** Leaflet takes a string as HTML, so text goes in as an element. */
const textElement = (text: string) => Object.assign(document.createElement("span"), { textContent: text });

const PIN_ICONS = { ...MARKER_ICONS, hospital: "hospital", center: "locate", scale: null } as const;
type PinKind = keyof typeof PIN_ICONS;

function pinLabel(text: string, kind: PinKind): HTMLElement {
  const label = document.createElement("span");
  const name = PIN_ICONS[kind];
  render([name && h(Icon, { name }), text], label);
  return label;
}

const pin = (at: L.LatLngExpression, text: string, kind: PinKind, options: L.MarkerOptions = {}) =>
  L.marker(at, {
    icon: L.divIcon({ html: pinLabel(text, kind), className: `pin ${kind}`, iconSize: [48, 48] }),
    title: text,
    ...options,
  });

export class SceneMap {
  onTap: (spot: Spot) => void = () => {};
  onDrag: (id: string, spot: Spot) => void = () => {};
  onMarker: (marker: Marker) => void = () => {};
  private map: L.Map;
  private center: L.LatLng;
  private drawn = L.featureGroup();
  private shown: unknown[] = [];
  private dragging = false;

  constructor(
    box: HTMLElement,
    private located: Spot | null,
    tiles: string,
    credit: string,
  ) {
    this.center = L.latLng(located?.lat ?? 0, located?.lon ?? 0);
    this.map = L.map(box, {
      center: this.center,
      zoom: SCENE_ZOOM,
      maxZoom: 21,
      attributionControl: false,
      zoomAnimation: false,
    });
    if (tiles && located) {
      L.tileLayer(tiles, { maxNativeZoom: 19, maxZoom: 21, referrerPolicy: "origin" }).addTo(this.map);
      L.control.attribution({ prefix: false }).addAttribution(textElement(credit).innerHTML).addTo(this.map);
    }
    L.control.scale({ metric: false, maxWidth: 160 }).addTo(this.map);
    const still = { interactive: false, keyboard: false };
    for (const feet of RINGS_FT) {
      const ring = L.circle(this.center, {
        radius: feet * METERS_PER_FOOT,
        className: "ring",
        ...still,
      }).addTo(this.map);
      pin([ring.getBounds().getNorth(), this.center.lng], `${feet} ft`, "scale", still).addTo(this.map);
    }
    pin(this.center, "Incident", "center", still).addTo(this.map);
    this.drawn.addTo(this.map);
    this.map.on("click", ({ latlng }) => this.onTap(spotOf(latlng)));
  }

  show({ marker: markers, hospital: hospitals, search }: State, draggable: boolean): void {
    const inputs = [markers, hospitals, search, draggable];
    if (this.dragging || inputs.every((input, index) => input === this.shown[index])) return;
    this.shown = inputs;
    this.drawn.clearLayers();
    const circle = (at: L.LatLngExpression, feet: number) =>
      L.circle(at, { radius: feet * METERS_PER_FOOT, className: "searched", interactive: false }).addTo(
        this.drawn,
      );
    for (const { radius_ft } of Object.values(search)) if (radius_ft) circle(this.center, radius_ft);
    for (const { lat, lon, name } of Object.values(hospitals)) {
      if (this.located && lat !== null && lon !== null)
        pin([lat, lon], name, "hospital", { interactive: false, keyboard: false }).addTo(this.drawn);
    }
    for (const marker of Object.values(markers)) {
      if (marker.lat === null || marker.lon === null) continue;
      if (marker.radius_ft) circle([marker.lat, marker.lon], marker.radius_ft);
      const drawn = pin(
        [marker.lat, marker.lon],
        MARKER_KINDS[marker.kind] + (marker.label && `: ${marker.label}`),
        marker.kind,
        { draggable },
      );
      drawn.on("click", () => this.onMarker(marker));
      drawn.on("dragstart", () => {
        this.dragging = true;
      });
      drawn.on("dragend", () => {
        this.dragging = false;
        this.shown = [];
        this.onDrag(marker.id, spotOf(drawn.getLatLng()));
      });
      drawn.addTo(this.drawn);
    }
  }

  fitScene(): void {
    this.map.setView(this.center, SCENE_ZOOM);
  }

  fitAll(): void {
    this.map.fitBounds(this.center.toBounds(200).extend(this.drawn.getBounds()), { padding: [60, 60] });
  }

  remove(): void {
    this.map.remove();
  }
}
