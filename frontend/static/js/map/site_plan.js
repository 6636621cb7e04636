// The picture on a building's page arrives after the page itself.
import { fetchFragment } from "./fragments.js";

const plan = document.getElementById("site-plan");
try {
  plan.replaceChildren(await fetchFragment(plan.dataset.url));
} catch {
  plan.replaceChildren(plan.querySelector("[data-failure]").dataset.failure);
}
