// Keeps the map, the table and the notes on one outline, and lets the keyboard decide.
(() => {
  const form = document.getElementById("outline-match");
  if (!form) return;
  const radios = [...form.querySelectorAll("input[name=outline]")];

  function show() {
    const chosen = radios.find((radio) => radio.checked)?.value;
    for (const shape of form.querySelectorAll("[data-outline]"))
      shape.classList.toggle("chosen", shape.dataset.outline === chosen);
    for (const note of form.querySelectorAll("[data-about]")) {
      note.hidden = note.dataset.about !== chosen;
      note.querySelectorAll("input").forEach((box) => (box.required = !note.hidden));
    }
  }

  function choose(radio) {
    radio.checked = true;
    radio.focus();
    show();
  }

  form.addEventListener("change", show);
  form.addEventListener("click", ({ target }) => {
    const id = target.dataset.outline;
    const radio = radios.find(({ value }) => value === id);
    if (radio) choose(radio);
    else if (id) location.search = `?outline=${id}`;
  });
  // Only while the focus is in the form. A held key must not decide one building after another.
  form.addEventListener("keydown", (event) => {
    if (event.ctrlKey || event.metaKey || event.altKey) return;
    const radio = radios[Number(event.key) - 1];
    const control = form.querySelector(`[data-key="${CSS.escape(event.key.toLowerCase())}"]`);
    if (event.repeat && (control || event.key === "Enter")) event.preventDefault();
    else if (radio) choose(radio);
    else control?.click();
  });
  show();
})();
