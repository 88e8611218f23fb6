// Offers headings of the authority file to every input that has list="headings".

const list = document.getElementById("headings");
let timer;

async function suggest(input) {
  const typed = input.value;
  const reply = await fetch(`${list.dataset.source}?${new URLSearchParams({ q: typed })}`).catch(() => null);
  if (!reply?.ok || reply.redirected) return;
  const headings = await reply.json();
  if (input.value !== typed) return;
  list.replaceChildren(
    ...headings.map(({ name, kind }) => {
      // Browsers show only the options that contain the typed text, which an abbreviation's heading does not.
      const option = new Option(name.toLowerCase().includes(typed.toLowerCase()) ? "" : typed, name);
      option.dataset.kind = kind;
      return option;
    }),
  );
}

document.addEventListener("input", ({ target }) => {
  if (target.list !== list) return;
  clearTimeout(timer);
  const chosen = [...list.options].find((option) => option.value === target.value);
  const kind = target.closest(".row")?.querySelector("[name$='.kind']");
  if (chosen && kind) kind.value = chosen.dataset.kind;
  if (!chosen && target.value.trim().length > 1) timer = setTimeout(suggest, 200, target);
});
