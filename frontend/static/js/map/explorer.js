// Looking around: the switches, the details of a spot, and the table of what is in view.
import { maplibre, onChoose, openMap, settings, showBuildings, showDepths, showTrouble } from "./canvas.js";
import { fetchFragment } from "./fragments.js";

const REACH_PIXELS = 10;
const ZOOM_BUTTONS_PIXELS = 50;
const SETTLE_MS = 300;
const CLOSE_ZOOM = 17;
const [show, scenario, table] = ["map-show", "map-scenario", "map-in-view"].map((id) => document.getElementById(id));
const switches = [show, scenario].filter(Boolean);

const buildingQuery = () => [settings.query, show && `show=${show.value}`].filter(Boolean).join("&");
const depthQuery = () => scenario.selectedOptions[0].dataset.query;
const clamp = (value, limit) => Math.max(-limit, Math.min(limit, value)).toFixed(7);
const degrees = (...points) => points.map(({ lng, lat }) => `${clamp(lng, 180)},${clamp(lat, 90)}`).join(",");

// Of the requests for one part of the page, only the latest is shown.
function latestOnly(present) {
  let request;
  return async (url, ...context) => {
    request?.abort();
    const { signal } = (request = new AbortController());
    try {
      present(await fetchFragment(url, signal), ...context);
    } catch {
      if (!signal.aborted) showTrouble();
    }
  };
}

function startingView() {
  const linked = new URLSearchParams(location.hash.slice(1)).get("at")?.split(",").map(Number);
  const isPlace = linked?.length === 2 && Math.abs(linked[0]) <= 180 && Math.abs(linked[1]) <= 85;
  const view = history.state?.view ?? (isPlace && { center: linked, zoom: CLOSE_ZOOM });
  return view ? { ...view, bounds: undefined } : { fitBoundsOptions: { padding: 30, maxZoom: CLOSE_ZOOM } };
}

const map = await openMap(buildingQuery(), { ...startingView(), cooperativeGestures: !table || matchMedia("(pointer: coarse)").matches });
const loadTable = latestOnly((fragment) => table.replaceChildren(fragment));

function listInView() {
  const bounds = map?.getBounds();
  const area = bounds ? degrees(bounds.getSouthWest(), bounds.getNorthEast()) : "";
  if (table) loadTable(`${settings.urls.inView}?${buildingQuery()}&area=${area}`);
}

function bringIntoView(element) {
  const [inner, outer] = [element, map.getContainer()].map((each) => each.getBoundingClientRect());
  const before = (side) => Math.min(inner[side] - outer[side] - REACH_PIXELS, 0);
  const offset = [before("left") || Math.max(inner.right - outer.right + ZOOM_BUTTONS_PIXELS, 0), before("top")];
  if (offset.some(Boolean)) map.panBy(offset, { animate: false });
}

function explore() {
  const popup = new maplibre.Popup({ maxWidth: "min(20rem, 100vw - 7rem)", anchor: "bottom", offset: 8, closeOnClick: false });
  const loadSpot = latestOnly((fragment, place) => {
    popup.setLngLat(place).setDOMContent(fragment).addTo(map);
    bringIntoView(popup.getElement());
  });
  onChoose(map, (place) => {
    const { x, y } = map.project(place);
    const corners = [-REACH_PIXELS, REACH_PIXELS].map((step) => map.unproject([x + step, y - step]));
    loadSpot(`${settings.urls.spot}?${buildingQuery()}&${depthQuery()}&at=${degrees(place)}&area=${degrees(...corners)}`, place);
  });
  map.getContainer().addEventListener("keydown", ({ key }) => key === "Escape" && popup.remove());
  popup.on("close", () => document.activeElement === document.body && map.getCanvas().focus({ preventScroll: true }));

  let settling;
  map.on("moveend", () => {
    clearTimeout(settling);
    settling = setTimeout(() => {
      history.replaceState({ view: { center: map.getCenter().toArray(), zoom: map.getZoom() } }, ""); // for Back
      listInView();
    }, SETTLE_MS);
  });
  switches.forEach((control) => control.addEventListener("change", () => popup.remove()));
  show?.addEventListener("change", () => showBuildings(map, buildingQuery()));
  scenario.addEventListener("change", () => showDepths(map, depthQuery()));
  showDepths(map, depthQuery());
}

// The switches go into the address and the filters' form, so that they outlive a reload or a new filter.
for (const control of switches) {
  control.addEventListener("change", () => {
    const url = new URL(location);
    url.searchParams.set(control.name, control.value);
    history.replaceState(history.state, "", url);
  });
  document.querySelector("form.filters")?.addEventListener("formdata", ({ formData }) => formData.set(control.name, control.value));
}
show?.addEventListener("change", listInView);
if (map) explore();
listInView();
