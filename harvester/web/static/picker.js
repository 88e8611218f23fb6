// The UDC picker shows the list of the page /udc. A class's button submits the form around it, unless the
// picker names an input to fill.

for (const picker of document.querySelectorAll(".picker")) {
  const words = picker.querySelector("input");
  let timer;
  let request;

  async function show(address) {
    request?.abort();
    request = new AbortController();
    const asked = new URL(address, location.href);
    asked.searchParams.set("pick", "1");
    const reply = await fetch(asked, { signal: request.signal }).catch(() => null);
    const text = await reply?.text().catch(() => "");
    const fresh = new DOMParser().parseFromString(text ?? "", "text/html").querySelector(".udc-classes");
    if (!fresh) return;
    for (const button of picker.dataset.action ? fresh.querySelectorAll("button") : []) {
      button.formAction = picker.dataset.action;
    }
    const hadFocus = picker.querySelector(".udc-classes").contains(document.activeElement);
    picker.querySelector(".udc-classes").replaceWith(fresh);
    if (hadFocus) fresh.querySelector("button")?.focus();
  }

  const search = () => show(`${picker.dataset.source}?${new URLSearchParams({ q: words.value })}`);

  picker.addEventListener("toggle", () => {
    if (!picker.open) return;
    words.focus();
    search();
  });

  words.addEventListener("input", (event) => {
    event.stopPropagation();
    clearTimeout(timer);
    timer = setTimeout(search, 200);
  });

  // Enter would press the form's first button.
  words.addEventListener("keydown", (event) => event.key === "Enter" && event.preventDefault());

  picker.addEventListener("click", (event) => {
    const link = event.target.closest("a");
    const button = picker.dataset.fill && event.target.closest("[data-number]");
    if (link || button) event.preventDefault();
    if (link) show(link.href);
    if (button) {
      const input = document.getElementById(picker.dataset.fill);
      input.value = button.dataset.number;
      picker.open = false;
      input.focus();
    }
  });
}
