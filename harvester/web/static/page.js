// Conveniences for every page. Each page also works without them.

document.documentElement.classList.add("scripted");

async function copy(button) {
  const text = document.getElementById(button.dataset.copy);
  getSelection().selectAllChildren(text);
  // The clipboard interface exists only on https and localhost, and intranet catalogues are often neither.
  if (navigator.clipboard) await navigator.clipboard.writeText(text.textContent);
  else document.execCommand("copy");
  const label = button.textContent;
  if (label === button.dataset.done) return;
  button.textContent = button.dataset.done;
  setTimeout(() => (button.textContent = label), 1500);
}

document.addEventListener("click", ({ target }) => {
  if (target.dataset.copy) copy(target);
});

document.addEventListener("change", ({ target }) => {
  if ("checkAll" in target.dataset) {
    for (const box of target.form.querySelectorAll(`[name="${target.dataset.checkAll}"]`)) {
      box.checked = target.checked;
    }
  }
  if (target.dataset.mostBytes) {
    const tooLarge = target.files[0]?.size > Number(target.dataset.mostBytes);
    target.setCustomValidity(tooLarge ? target.dataset.tooLarge : "");
    target.reportValidity();
  }
});

// A button whose answer takes long says so, and is not pressed twice.
document.addEventListener("submit", (event) => {
  const button = event.submitter;
  if (!button?.dataset.busy) return;
  if (button.ariaDisabled) return event.preventDefault();
  const label = button.textContent;
  [button.textContent, button.ariaDisabled] = [button.dataset.busy, "true"];
  addEventListener("pagehide", () => ([button.textContent, button.ariaDisabled] = [label, null]), { once: true });
});

if (matchMedia("(max-width: 52rem)").matches) {
  for (const details of document.querySelectorAll("[data-closed-when-narrow]")) details.open = false;
}

// A part marked data-live is fetched again for as long as the server marks it so.
async function keepLive(id) {
  while ("live" in document.getElementById(id).dataset) {
    await new Promise((resolve) => setTimeout(resolve, 1500));
    const reply = await fetch(location.href).catch(() => null);
    if (!reply?.ok) continue;
    const fresh = new DOMParser().parseFromString(await reply.text(), "text/html").getElementById(id);
    if (!fresh) return;
    const shown = document.getElementById(id);
    if (fresh.isEqualNode(shown)) continue;
    const focused = shown.contains(document.activeElement) && document.activeElement.outerHTML;
    shown.replaceWith(fresh);
    [...fresh.querySelectorAll("a, button, summary")].find((one) => one.outerHTML === focused)?.focus();
  }
}

for (const part of document.querySelectorAll("[data-live]")) keepLive(part.id);
