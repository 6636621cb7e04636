// Correcting a position or an outline. The form's text is what is saved; the map only reads and rewrites it.
import { maplibre, onChoose, openMap, showDepths } from "./canvas.js";

const MOST_HANDLES = 300;
const NUDGE_PIXELS = 4;
const ARROWS = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowUp: [0, -1], ArrowDown: [0, 1] };
const [text, tools, hints, undo] = ["id_geometry", "map-tools", "map-hints", "map-undo"].map((id) => document.getElementById(id));
const earlier = [];
let rings = read(); // of [longitude, latitude]; a position is one ring with one corner
let mode = "move";
let changesBeforeMode = 0;
let handles = [];

function read() {
  const corner = (line) => line.trim().split(/[,、\s]+/).map(Number).reverse();
  const found = text.value.normalize("NFKC").trim().split(/\n\s*\n/).map((ring) => ring.split("\n").map(corner));
  const isCorner = (pair) => pair.length === 2 && Math.abs(pair[0]) <= 180 && Math.abs(pair[1]) <= 85;
  return found.flat().every(isCorner) ? found : [];
}

// Until its first corner is placed, or once that is undone, a new outline leaves the former one standing.
const hasBegun = () => earlier.length > changesBeforeMode;
const mean = (corners) => [0, 1].map((axis) => corners.reduce((sum, corner) => sum + corner[axis], 0) / corners.length);

function draw() {
  const coordinates = rings.filter((ring) => ring.length > 1).map((ring) => [...ring, ring[0]]);
  map.getSource("edited").setData({ type: "MultiLineString", coordinates });
  handles.forEach(({ marker, place }) => marker.setLngLat(place()));
}

function write() {
  earlier.push(text.value);
  undo.disabled = false;
  text.value = rings.map((ring) => ring.map(([x, y]) => `${y.toFixed(7)}, ${x.toFixed(7)}`).join("\n")).join("\n\n");
}

function addHandle(kind, label, place, moveTo) {
  const element = Object.assign(document.createElement("button"), { type: "button", className: `handle ${kind}`, title: label });
  const marker = new maplibre.Marker({ element, draggable: Boolean(moveTo) }).setLngLat(place()).addTo(map);
  element.setAttribute("aria-label", label);
  handles.push({ marker, place });
  if (!moveTo) return element;
  const move = (lngLat) => {
    moveTo(lngLat.toArray());
    draw();
  };
  marker.on("drag", () => move(marker.getLngLat()));
  marker.on("dragend", write);
  element.addEventListener("keydown", (event) => {
    if (!ARROWS[event.key]) return;
    event.preventDefault();
    event.stopImmediatePropagation(); // or the map would move too
    const { x, y } = map.project(place());
    const [across, down] = ARROWS[event.key].map((step) => step * NUDGE_PIXELS * (event.shiftKey ? 5 : 1));
    move(map.unproject([x + across, y + down]));
    write();
  }, { capture: true });
  return element;
}

function reshape(ring, index, removed, ...added) {
  if (removed && ring.length <= 3) return;
  ring.splice(index, removed, ...added);
  write();
  rebuild();
  document.querySelectorAll(".handle.corner")[rings.flat().indexOf(ring[index % ring.length])]?.focus();
}

function addCornerHandles(ring, index) {
  const corner = addHandle("corner", `${tools.dataset.corner} ${index + 1}`, () => ring[index], (to) => (ring[index] = to));
  corner.addEventListener("dblclick", () => reshape(ring, index, 1));
  corner.addEventListener("keydown", ({ key }) => ["Delete", "Backspace"].includes(key) && reshape(ring, index, 1));
  if (mode !== "move") return;
  const middle = () => mean([ring[index], ring[(index + 1) % ring.length]]);
  addHandle("insert", tools.dataset.insert, middle).addEventListener("click", () => reshape(ring, index + 1, 0, middle()));
}

function moveWhole(to) {
  const from = mean(rings.flat());
  rings.flat().forEach((corner) => [0, 1].forEach((axis) => (corner[axis] += to[axis] - from[axis])));
}

function rebuild() {
  handles.forEach(({ marker }) => marker.remove());
  handles = [];
  const count = rings.flat().length;
  if (count && mode !== "outline") addHandle("whole", tools.dataset.whole, () => mean(rings.flat()), moveWhole);
  const hasCorners = mode === "outline" ? hasBegun() : count > 1;
  if (hasCorners && count <= MOST_HANDLES) rings.forEach((ring) => ring.forEach((_, index) => addCornerHandles(ring, index)));
  draw();
}

function setMode(chosen) {
  mode = chosen;
  changesBeforeMode = earlier.length;
  tools.querySelectorAll("[data-mode]").forEach((button) => button.setAttribute("aria-pressed", button.dataset.mode === mode));
  [...hints.children].forEach((hint) => (hint.hidden = hint.dataset.hint !== mode));
  map.getContainer().classList.toggle("placing", mode !== "move");
  rebuild();
}

function place(lngLat) {
  if (mode === "move") return;
  rings = [[...(mode === "outline" && hasBegun() ? rings[0] ?? [] : []), lngLat.toArray()]];
  write();
  if (mode === "point") setMode("move");
  else rebuild();
}

function followText() {
  rings = read();
  rebuild();
  if (rings.length && !map.getBounds().contains(mean(rings.flat()))) map.jumpTo({ center: mean(rings.flat()) });
}

const map = await openMap("", { fitBoundsOptions: { padding: Math.min(110, innerWidth / 8), maxZoom: rings.flat().length > 1 ? 19.5 : 18 }, doubleClickZoom: false });
tools.hidden = hints.hidden = !map;
if (map) {
  showDepths(map, tools.dataset.scenarios);
  map.setPaintProperty("marks", "icon-opacity", 0.5);
  map.addSource("edited", { type: "geojson", data: { type: "MultiLineString", coordinates: [] } });
  map.addLayer({ id: "edited", type: "line", source: "edited", paint: { "line-color": "#0017c1", "line-width": 3 } });
  onChoose(map, place);
  text.addEventListener("input", followText);
  tools.addEventListener("click", ({ target }) => {
    if (!target.dataset.mode) return;
    setMode(target.dataset.mode);
    if (mode !== "move") map.getCanvas().focus();
  });
  undo.addEventListener("click", () => {
    text.value = earlier.pop();
    undo.disabled = !earlier.length;
    changesBeforeMode = Math.min(changesBeforeMode, earlier.length);
    followText();
  });
  setMode(rings.length ? "move" : "point");
}
