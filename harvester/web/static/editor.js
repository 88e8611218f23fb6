// Keeps the editor's previews current, and adds, moves and removes rows without a trip to the server.

const form = document.getElementById("editor");
const stale = document.getElementById("previews-stale");
let timer;
let request;
let nextNumber = Date.now() % 1e9;
let unsaved = form.querySelector(".changed, .taken") !== null;

function replacePart(fresh) {
  const shown = document.getElementById(fresh.id);
  const scrolled = shown.querySelector(".marc, pre")?.scrollTop;
  shown.replaceWith(fresh);
  fresh.querySelector(".marc, pre")?.scrollTo(0, scrolled);
}

async function updatePreviews() {
  request?.abort();
  request = new AbortController();
  try {
    const body = new URLSearchParams(new FormData(form));
    const reply = await fetch(form.dataset.previews, { method: "POST", body, signal: request.signal });
    const fresh = new DOMParser().parseFromString(await reply.text(), "text/html");
    fresh.querySelectorAll("[data-preview]").forEach(replacePart);
    stale.hidden = reply.ok;
  } catch (error) {
    if (error.name !== "AbortError") stale.hidden = false;
  }
}

function noteChange() {
  unsaved = true;
  clearTimeout(timer);
  timer = setTimeout(updatePreviews, 300);
}

function add(element) {
  const row = element.querySelector("template").content.firstElementChild.cloneNode(true);
  const name = `${element.id}.${nextNumber++}`;
  for (const field of row.querySelectorAll("input, select, textarea")) {
    field.name = field.name.replace(`${element.id}.0`, name);
  }
  element.querySelector(".rows").append(row);
  row.querySelector(".value").focus();
}

function remove(element, row) {
  const neighbour = row.nextElementSibling ?? row.previousElementSibling;
  row.remove();
  if (neighbour) neighbour.querySelector(".value").focus();
  else add(element);
}

function up(element, row) {
  if (row.previousElementSibling) row.after(row.previousElementSibling);
  if (!row.previousElementSibling) row.querySelector(".value").focus();
}

function take(element, row, button) {
  row.querySelector(".value").value = button.textContent;
  row.querySelector("[name$='.kind']").value = "body";
  row.classList.add("changed");
  row.querySelector(".value").focus();
}

const commands = { add, remove, up, take, preview() {} };

form.addEventListener("submit", (event) => {
  const button = event.submitter;
  const verb = button.value.split(" ")[0];
  if (verb in commands) {
    event.preventDefault();
    commands[verb](button.closest(".element"), button.closest(".row"), button);
    noteChange();
  } else {
    unsaved = false;
  }
});

form.addEventListener("input", ({ target }) => {
  target.closest(".row")?.classList.add("changed");
  noteChange();
});

// The kind, the years of life and the ORCID of one name must not pass to a wholly different one.
form.addEventListener("change", ({ target }) => {
  const row = target.matches(".value") && target.closest(".row:has([name$='.kind'])");
  if (!row) return;
  const words = (text) => text.toLowerCase().match(/\p{L}{3,}/gu) ?? [];
  const before = words(target.defaultValue);
  if (!before.length || words(target.value).some((word) => before.some((old) => old.slice(0, 3) === word.slice(0, 3)))) return;
  const kind = row.querySelector("[name$='.kind']");
  const isHeading = [...(target.list?.options ?? [])].some((option) => option.value === target.value);
  if (kind.selectedOptions[0].defaultSelected && !isHeading) kind.value = "";
  for (const field of row.querySelectorAll("[name$='.dates'], [name$='.uri'], [name$='.contact']")) {
    if (field.value === field.defaultValue) field.value = "";
  }
  noteChange();
});

form.addEventListener("click", ({ target }) => {
  if (!target.dataset.unfold) return;
  const element = document.getElementById(target.dataset.unfold);
  element.classList.remove("folded");
  target.remove();
  element.querySelector(".value").focus();
});

addEventListener("beforeunload", (event) => {
  if (unsaved) event.preventDefault();
});
