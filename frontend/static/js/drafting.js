// The upload page, and the forms for structural data and for studies.
(() => {
  "use strict";
  const form = document.querySelector("form[data-check-first]");
  if (!form) return;
  const NO_OBJECTION = 204;
  const CONTROL = "input, select";
  const FACE_NAME = "[name^='faces-'][name$='-name']";
  const all = (selector, root = form) => [...root.querySelectorAll(selector)];
  const on = (type, selector, handle) =>
    form.addEventListener(type, (event) => {
      const element = event.target.closest(selector);
      if (element) handle(element, event);
    });
  let isChecked = false;
  let hasUnsavedWork = false;

  // A page cannot refill a file input. So the data is checked first, and a refusal replaces all but the attachments.
  form.addEventListener("submit", async (event) => {
    if (isChecked) return;
    event.preventDefault();
    event.stopPropagation();
    const button = form.querySelector("button.primary");
    button.disabled = true;
    const answer = await check().catch(() => renewToken().then(check)).catch(() => null);
    button.disabled = false;
    const notSent = document.getElementById("not-sent");
    notSent.hidden = answer !== null;
    if (answer === null) return notSent.focus();
    if (answer !== NO_OBJECTION) {
      document.getElementById("checked").replaceWith(answer);
      refresh();
      return form.querySelector(".error-summary, [aria-invalid]")?.focus();
    }
    isChecked = true;
    hasUnsavedWork = false;
    form.requestSubmit();
    isChecked = false;
  });

  async function partOf(response, selector) {
    const part = new DOMParser().parseFromString(await response.text(), "text/html").querySelector(selector);
    if (!part) throw new Error(`The answer has no ${selector}`);
    return part;
  }

  async function check() {
    const data = new FormData(form);
    data.delete("attachments");
    if (form.elements.attachments?.files.length) data.set("will_attach", "1");
    const response = await fetch(location.href, { method: "POST", body: data, headers: { "X-Requested-With": "check" } });
    return response.status === NO_OBJECTION ? NO_OBJECTION : partOf(response, "#checked");
  }

  // A login can run out during a long form. Logging in again in another tab changes the token.
  async function renewToken() {
    const fresh = await partOf(await fetch(location.href), "[data-check-first] [name=csrfmiddlewaretoken]");
    form.elements.csrfmiddlewaretoken.value = fresh.value;
  }

  function addRow(table) {
    const number = Number(table.dataset.rows);
    table.dataset.rows = number + 1;
    const row = table.querySelector("template").content.firstElementChild.cloneNode(true);
    for (const control of all(CONTROL, row)) {
      control.name = control.name.replace("ROW", number);
      control.id = `id_${control.name}`;
      control.setAttribute("aria-label", control.getAttribute("aria-label").replace("ROW", number + 1));
    }
    table.querySelector("tbody").append(row);
    return row;
  }

  on("click", "[data-add-row]", (button) => addRow(button.closest(".row-table")).querySelector(CONTROL).focus());

  on("click", "[data-remove-row]", (button) => {
    const row = button.closest("tr");
    const neighbour = row.nextElementSibling ?? row.previousElementSibling;
    (neighbour?.querySelector(CONTROL) ?? row.closest(".row-table").querySelector("[data-add-row]")).focus();
    row.remove();
    hasUnsavedWork = true;
    refresh();
  });

  on("keydown", ".row-table input", (input, event) => {
    if (event.key !== "Enter" || event.isComposing) return;
    event.preventDefault();
    const row = input.closest("tr");
    const next = event.shiftKey ? row.previousElementSibling : row.nextElementSibling;
    next?.cells[input.closest("td").cellIndex].querySelector(CONTROL).focus();
  });

  on("paste", ".row-table input", (input, event) => {
    const lines = event.clipboardData.getData("text/plain").replace(/\r?\n$/, "").split(/\r?\n/);
    if (lines.length === 1 && !lines[0].includes("\t")) return;
    event.preventDefault();
    const first = input.closest("td").cellIndex;
    let row = input.closest("tr");
    for (const line of lines) {
      row ??= addRow(input.closest(".row-table"));
      const controls = all(CONTROL, row).slice(first);
      line.split("\t").slice(0, controls.length).forEach((text, index) => fill(controls[index], text.trim()));
      row = row.nextElementSibling;
    }
    hasUnsavedWork = true;
    refresh();
  });

  function fill(control, text) {
    if (!control.options) return void (control.value = text);
    const known = [...control.options].find((option) => option.text === text || option.value === text);
    // An unknown word goes to the server as it is, to be read or refused there.
    (known ?? control.appendChild(new Option(text, text))).selected = true;
  }

  // Renaming a face renames it in the other tables too.
  on("focusin", FACE_NAME, (input) => (input.dataset.was = input.value));
  on("change", FACE_NAME, (input) => {
    const { was } = input.dataset;
    const others = all(FACE_NAME).filter((other) => other !== input).map((other) => other.value);
    if (was && input.value && !others.includes(was) && !others.includes(input.value)) {
      all("[name$='-face']").filter((each) => each.value === was).forEach((each) => (each.value = input.value));
    }
    input.dataset.was = input.value;
    refresh();
  });

  function refresh() {
    const method = form.elements.namedItem("method")?.value;
    all("[data-methods]").forEach((part) => (part.hidden = Boolean(method) && !part.dataset.methods.split(" ").includes(method)));
    const names = all(FACE_NAME).map(({ value }) => new Option(value));
    if (names.length) document.getElementById("face-names").replaceChildren(...names);
  }

  on("change", "[name=method]", refresh);
  on("input", ".case-form", () => (hasUnsavedWork = true));
  window.addEventListener("beforeunload", (event) => hasUnsavedWork && event.preventDefault());
  refresh();
})();
