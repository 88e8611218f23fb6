// The page as a reader has it: with the content of open shadow roots, and without what asks for scripts.
(most) => {
  const roots = [document];
  for (const root of roots)
    for (const element of root.querySelectorAll("*")) if (element.shadowRoot) roots.push(element.shadowRoot);
  for (const element of document.querySelectorAll("noscript, meta[charset]")) element.remove();
  let top = document.documentElement;
  if (roots.length > 1) {
    const start = top.cloneNode().outerHTML.replace("</html>", "");
    const markup = start + top.getHTML({ shadowRoots: roots.slice(1) });
    top = new DOMParser().parseFromString(markup, "text/html").documentElement;
    for (let template; (template = top.querySelector("template[shadowrootmode]")); )
      template.replaceWith(template.content);
  }
  const html = `<!DOCTYPE html>${top.outerHTML}`;
  return html.length > most ? null : html;
}
