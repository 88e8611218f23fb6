// Presses the button or link whose data-key names the key. Keys go by their place on the keyboard, so that
// they work in a Cyrillic layout too.

let isLeaving = false;

document.addEventListener("keydown", (event) => {
  const isTyping = event.target.matches("input, select, textarea");
  if (isTyping || event.repeat || event.ctrlKey || event.altKey || event.metaKey) return;
  const key = event.code.replace(/^(Key|Digit|Numpad)/, "");
  const control = [...document.querySelectorAll("[data-key]")].find((one) => one.dataset.key === key);
  if (!control) return;
  event.preventDefault();
  // A second press, before the next record is shown, would be meant for that one.
  if (!isLeaving) control.click();
  isLeaving = true;
});

addEventListener("pageshow", () => (isLeaving = false));
