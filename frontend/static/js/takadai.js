// Small behaviours that a page asks for with data attributes. Every page also works without them.
(() => {
  "use strict";
  const POLL_MS = 1500;
  const LONGEST_POLL_MS = 15000;
  const all = (selector, root = document) => [...root.querySelectorAll(selector)];
  const on = (type, selector, handle) =>
    document.addEventListener(type, (event) => {
      const element = event.target.closest?.(selector);
      if (element) handle(element, event);
    });

  on("click", "[data-toggle]", (button) =>
    button.setAttribute("aria-expanded", button.getAttribute("aria-expanded") !== "true"));
  on("click", "[data-print]", () => window.print());
  on("click", "[data-back]", (link, event) => {
    if (history.length < 2) return;
    event.preventDefault();
    history.back();
  });
  on("click", "[data-copy]", async (button) => {
    const source = document.getElementById(button.dataset.copy);
    getSelection().selectAllChildren(source); // the clipboard is closed to pages on plain HTTP
    await navigator.clipboard?.writeText(source.value ?? source.textContent.trim());
  });

  document.addEventListener("click", (event) =>
    all("details.menu[open]").forEach((menu) => (menu.open = menu.contains(event.target))));
  on("keydown", "details.menu[open]", (menu, event) => {
    if (event.key !== "Escape") return;
    menu.open = false;
    menu.querySelector("summary").focus();
  });

  on("change", "input[type=checkbox]", (changed) => {
    const name = changed.dataset.selectAll ?? changed.name;
    const boxes = all("input[type=checkbox]:enabled").filter((box) => box.name === name);
    if (changed.dataset.selectAll) boxes.forEach((box) => (box.checked = changed.checked));
    showSelection(name, boxes);
  });

  function showSelection(name, boxes) {
    const count = boxes.filter((box) => box.checked).length;
    const about = (attribute) => all(`[${attribute}="${CSS.escape(name)}"]`);
    about("data-selected-count").forEach((element) => (element.textContent = count));
    about("data-needs-selection").forEach((element) => (element.hidden = count === 0));
    about("data-select-all").forEach((box) => {
      box.checked = count > 0 && count === boxes.length;
      box.indeterminate = count > 0 && count < boxes.length;
    });
  }

  on("submit", "form", (form, event) => {
    const question = event.submitter?.dataset.confirm ?? form.dataset.confirm;
    if (question && !window.confirm(question)) return event.preventDefault();
    if (!("upload" in form.dataset)) return;
    event.preventDefault();
    upload(form, event.submitter);
  });

  function upload(form, submitter) {
    const data = new FormData(form, submitter);
    form.querySelector(".upload-status")?.remove();
    form.append(document.getElementById("upload-status").content.cloneNode(true));
    const status = form.querySelector(".upload-status");
    const buttons = all("button:enabled", form);
    buttons.forEach((button) => (button.disabled = true));
    const request = new XMLHttpRequest();
    request.upload.onprogress = ({ loaded, total }) => (status.querySelector("progress").value = loaded / total);
    request.onerror = () => {
      all(":scope > *", status).forEach((part) => (part.hidden = !part.hidden));
      buttons.forEach((button) => (button.disabled = false));
    };
    request.onload = () => {
      // The answer is shown as it came: fetching it again would lose its messages and form errors.
      document.open();
      history.replaceState(null, "", request.responseURL);
      document.write(request.responseText);
      document.close();
      window.scrollTo(0, 0);
    };
    request.open("POST", submitter?.getAttribute("formaction") || form.getAttribute("action") || location.href);
    request.send(data);
  }

  async function fetchTwin(element) {
    const response = await fetch(element.dataset.poll || location.href, { headers: { "X-Requested-With": "poll" } });
    if (response.status >= 500) throw new Error(response.statusText);
    return new DOMParser().parseFromString(await response.text(), "text/html").getElementById(element.id);
  }

  function poll(element, delay = POLL_MS) {
    setTimeout(async () => {
      if (!element.isConnected) return;
      let twin;
      try {
        twin = await fetchTwin(element);
      } catch {
        return poll(element, Math.min(delay * 2, LONGEST_POLL_MS));
      }
      if (twin?.dataset.poll === undefined) return location.replace(twin?.dataset.next ?? location.href.split("#")[0]);
      if (twin.innerHTML === element.innerHTML) return poll(element, Math.min(delay * 1.1, LONGEST_POLL_MS));
      const focusable = () => all("a, button", element);
      const focused = focusable().indexOf(document.activeElement);
      element.replaceChildren(...twin.childNodes);
      focusable()[focused]?.focus();
      poll(element);
    }, delay);
  }

  // A table that scrolls sideways must be reachable by keyboard.
  const scrolling = new ResizeObserver((entries) =>
    entries.forEach(({ target }) => {
      if (target.scrollWidth > target.clientWidth || target.scrollHeight > target.clientHeight) target.tabIndex = 0;
    }));

  window.addEventListener("beforeprint", () => {
    const closed = all("details[data-print-open]:not([open])");
    closed.forEach((details) => (details.open = true));
    window.addEventListener("afterprint", () => closed.forEach((details) => (details.open = false)), { once: true });
  });

  all("[data-poll]").forEach((element) => poll(element));
  all(".table-wrap").forEach((element) => scrolling.observe(element));
  all("[data-select-all]").forEach(({ dataset: { selectAll } }) =>
    showSelection(selectAll, all("input[type=checkbox]").filter((box) => box.name === selectAll)));
  document.querySelector(".error-summary")?.focus();
})();
