// The map that every page shares: base map, inundation, shore lines and buildings. It has no text, so no glyphs.
import * as maplibre from "../../vendor/maplibre-gl/maplibre-gl.mjs";

export { maplibre };
export const settings = JSON.parse(document.getElementById("map-settings").textContent);

const JAPAN = [123, 24, 146, 46];
const ICON_PIXELS = 48;
const container = document.getElementById("map");
const colours = settings.marks.map(({ code }) => getComputedStyle(document.querySelector(`[data-mark="${code}"]`)).color);
const colourOfRank = ["match", ["get", "rank"], ...colours.flatMap((colour, rank) => [rank, colour]), "#000"];
const gravestOnTop = ["-", ["get", "rank"]];

const tiles = (template, query) => [`${location.origin}${template}?${query}`];
export const showTrouble = () => (document.getElementById("map-trouble").hidden = false);

function hasWebGl() {
  const context = document.createElement("canvas").getContext("webgl2");
  context?.getExtension("WEBGL_lose_context")?.loseContext();
  return Boolean(context);
}

// The badge's shape with a white rim. Several buildings get a second shape behind it.
function icon({ shape, sign }, colour, isStack) {
  const canvas = Object.assign(document.createElement("canvas"), { width: ICON_PIXELS, height: ICON_PIXELS });
  const pen = canvas.getContext("2d", { willReadFrequently: true });
  Object.assign(pen, { fillStyle: colour, strokeStyle: "#fff", lineJoin: "round", lineCap: "round", lineWidth: 2 });
  for (const [x, y] of isStack ? [[14, 2], [8, 8]] : [[8, 8]]) {
    pen.setTransform(2, 0, 0, 2, x, y);
    pen.stroke(new Path2D(shape));
    pen.fill(new Path2D(shape));
  }
  pen.lineWidth = 1.7;
  pen.stroke(new Path2D(sign));
  return pen.getImageData(0, 0, ICON_PIXELS, ICON_PIXELS);
}

function startingStyle() {
  const style = { version: 8, sources: {}, layers: [{ id: "ground", type: "background", paint: { "background-color": "#fbfbf8" } }] };
  if (settings.baseMap) {
    style.sources.base = { type: "raster", tiles: [settings.baseMap], tileSize: 256, maxzoom: 18 };
    style.layers.push({ id: "base", type: "raster", source: "base" });
  }
  return style;
}

function addBuildings(map, query) {
  settings.marks.forEach((mark, rank) => {
    map.addImage(`one-${rank}`, icon(mark, colours[rank], false), { pixelRatio: 2 });
    map.addImage(`many-${rank}`, icon(mark, colours[rank], true), { pixelRatio: 2 });
  });
  map.addSource("buildings", { type: "vector", tiles: tiles(settings.urls.buildings, query), maxzoom: settings.detailZoom });
  const add = (id, type, layer, rest) => map.addLayer({ id, type, source: "buildings", "source-layer": layer, ...rest });
  add("shore", "line", "shore", { paint: { "line-color": "#0066be", "line-width": 2 } });
  add("roofs", "fill", "outlines", { layout: { "fill-sort-key": gravestOnTop }, paint: { "fill-color": colourOfRank, "fill-opacity": 0.25 } });
  add("outlines", "line", "outlines", { layout: { "line-sort-key": gravestOnTop }, paint: { "line-color": colourOfRank, "line-width": 1.5 } });
  add("marks", "symbol", "marks", {
    layout: {
      "icon-image": ["concat", ["case", [">", ["get", "buildings"], 1], "many-", "one-"], ["to-string", ["get", "rank"]]],
      "icon-size": ["interpolate", ["linear"], ["zoom"], 11, 0.75, 17, 1.05],
      "icon-allow-overlap": true,
      "icon-ignore-placement": true,
      "symbol-sort-key": gravestOnTop,
    },
  });
}

export function showBuildings(map, query) {
  map.getSource("buildings").setTiles(tiles(settings.urls.buildings, query));
}

export function showDepths(map, query) {
  if (map.getSource("depths")) map.removeLayer("depths").removeSource("depths");
  if (!query) return;
  const [minzoom, maxzoom] = settings.depthZooms;
  map.addSource("depths", { type: "raster", tiles: tiles(settings.urls.depths, query), tileSize: 256, minzoom, maxzoom });
  const paint = { "raster-resampling": "nearest", "raster-fade-duration": 0, "raster-opacity": settings.baseMap ? 0.8 : 1 };
  map.addLayer({ id: "depths", type: "raster", source: "depths", paint }, "shore");
}

// A click, or Enter for the centre of the map.
export function onChoose(map, act) {
  map.on("click", ({ lngLat, originalEvent }) => originalEvent.target === map.getCanvas() && act(lngLat));
  map.getCanvas().addEventListener("keydown", (event) => {
    if (event.key !== "Enter") return;
    event.preventDefault();
    act(map.getCenter());
  });
}

// Resolves to the map, or to null after saying that this browser cannot draw one.
export async function openMap(query, options) {
  if (!hasWebGl()) {
    container.hidden = true;
    document.getElementById("map-unavailable").hidden = false;
    return null;
  }
  const map = new maplibre.Map({
    container,
    style: startingStyle(),
    bounds: settings.bounds ?? JAPAN,
    locale: settings.locale,
    minZoom: 3,
    maxZoom: 21,
    fadeDuration: 0,
    attributionControl: false, // it would take the city's text for markup
    renderWorldCopies: false,
    dragRotate: false,
    touchPitch: false,
    ...options,
  });
  map.touchZoomRotate.disableRotation();
  map.keyboard.disableRotation();
  map.addControl(new maplibre.NavigationControl({ showCompass: false })).addControl(new maplibre.ScaleControl());
  map.on("error", ({ sourceId }) => sourceId === "base" || showTrouble()); // the map works without its base
  map.on("dataloading", () => container.setAttribute("aria-busy", "true"));
  map.on("idle", () => container.setAttribute("aria-busy", "false"));
  await map.once("style.load");
  addBuildings(map, query);
  return map;
}
