// Search, the choice of theme, and the buttons on code. The pages can be read without them.
"use strict";
{
  /** @typedef {{names: string[], title: string, book: string, url: string, text: string, words?: string}} Entry */

  const root = document.documentElement;
  // This script lies at the top of the site, wherever the page does.
  const top = new URL(document.currentScript?.getAttribute("src") ?? "", document.baseURI);

  /**
   * @template {keyof HTMLElementTagNameMap} Tag
   * @param {Tag} tag
   * @param {Partial<HTMLElementTagNameMap[Tag]>} properties
   */
  const make = (tag, properties) => Object.assign(document.createElement(tag), properties);

  /**
   * A browser may refuse storage, which only means that the choice is not kept.
   * @param {string} [choice]
   */
  const keepTheme = (choice) => {
    try {
      if (choice) localStorage.setItem("yacasdoc-theme", choice);
      choice = localStorage.getItem("yacasdoc-theme") ?? undefined;
    } catch (error) {
      console.debug(error);
    }
    if (choice) root.dataset.theme = choice;
  };

  const switchTheme = () => {
    const usual = matchMedia("(prefers-color-scheme: dark)").matches ? "dark" : "light";
    keepTheme((root.dataset.theme ?? usual) === "dark" ? "light" : "dark");
  };

  /**
   * Of a transcript, only the inputs, with the lines that continue them.
   * @param {string} code
   */
  const typedText = (code) => {
    const prompt = /^\s*In> ?/;
    const lines = code.split("\n");
    if (!lines.some((line) => prompt.test(line))) return code;
    const typed = [];
    let input = "";
    for (const line of lines) {
      const signs = input.replace(/"(\\.|[^"\\])*"/g, "");
      const isOpen = input.endsWith("\\") || signs.split(/[([{]/).length > signs.split(/[)\]}]/).length;
      if (prompt.test(line) || (isOpen && !/^\s*Out>/.test(line))) {
        typed.push(line.replace(prompt, ""));
        input = (isOpen ? input : "") + line;
      } else {
        input = "";
      }
    }
    return typed.join("\n");
  };

  /**
   * In lower case and without accents.
   * @param {string} text
   */
  const bare = (text) => text.normalize("NFD").replace(/\p{Mn}/gu, "").toLowerCase();

  /**
   * Lower is better: the exact name, a name in any case, its start, the title, the text.
   * @param {Entry} entry
   * @param {string} query
   */
  const rank = (entry, query) => {
    const lower = bare(query);
    const names = entry.names.map(bare);
    /** @param {string} text */
    const hasAll = (text) => lower.split(/\s+/).every((word) => text.includes(word));
    const tests = [
      () => entry.names.includes(query),
      () => names.includes(lower),
      () => names.some((name) => name.startsWith(lower)),
      () => hasAll(bare(entry.title)),
      () => hasAll((entry.words ??= bare(`${entry.title} ${entry.text}`))),
    ];
    return tests.findIndex((test) => test());
  };

  /** @type {Promise<Entry[]> | undefined} */
  let index;
  // As a script, because a page that is opened from a file may not fetch.
  const entries = () =>
    (index ??= new Promise((resolve) => {
      const onload = () => resolve(Reflect.get(window, "yacasdocIndex"));
      document.head.append(make("script", { src: new URL("search-index.js", top).href, onload }));
    }));

  /**
   * @param {HTMLInputElement} field
   * @param {HTMLElement} list
   */
  const search = async (field, list) => {
    const all = await entries();
    const query = field.value.trim();
    const found = (query ? all : []).map((entry) => ({ entry, place: rank(entry, query) }));
    const best = found.filter(({ place }) => place >= 0).sort((a, b) => a.place - b.place);
    const items = best.slice(0, 30).map(({ entry }) => {
      const link = make("a", { href: new URL(entry.url, top).href, textContent: entry.title });
      link.append(make("small", { textContent: entry.book }));
      const item = make("li", {});
      item.append(link);
      return item;
    });
    const nothing = make("li", { textContent: list.dataset.nothing });
    list.replaceChildren(...(query && items.length === 0 ? [nothing] : items));
  };

  /** @param {HTMLElement} tools */
  const setUp = (tools) => {
    const [field, list] = [tools.querySelector("input"), tools.querySelector("ol")];
    if (!field || !list) return;
    tools.hidden = false;
    tools.querySelector("button")?.addEventListener("click", switchTheme);
    field.addEventListener("input", () => search(field, list));
    list.addEventListener("click", () => list.replaceChildren());
    tools.addEventListener("keydown", (event) => {
      const stops = [field, ...list.querySelectorAll("a")];
      const step = { ArrowDown: 1, ArrowUp: -1 }[event.key];
      if (step) {
        stops[stops.findIndex((stop) => stop === document.activeElement) + step]?.focus();
        event.preventDefault();
      }
      if (event.key === "Enter" && event.target === field) stops[1]?.click();
      if (event.key === "Escape") list.replaceChildren();
    });
    document.addEventListener("keydown", (event) => {
      if (event.key === "/" && event.target !== field) {
        field.focus();
        event.preventDefault();
      }
    });
    for (const code of navigator.clipboard ? document.querySelectorAll("pre > code") : []) {
      const onclick = () => navigator.clipboard.writeText(typedText(code.textContent ?? ""));
      code.before(make("button", { className: "copy", textContent: tools.dataset.copy, onclick }));
    }
    for (const listing of document.querySelectorAll("pre:has(.folded)")) {
      const onclick = () => listing.classList.toggle("unfolded");
      listing.prepend(make("button", { className: "copy unfold", textContent: tools.dataset.unfold, onclick }));
    }
  };

  // Before the page is drawn, so that it does not flash.
  keepTheme();
  document.addEventListener("DOMContentLoaded", () => {
    const tools = document.getElementById("page:tools");
    if (tools) setUp(tools);
    const sidebar = document.querySelector("nav.sidebar");
    const current = sidebar?.querySelector("[aria-current]")?.getBoundingClientRect();
    if (sidebar && current && current.bottom > innerHeight) sidebar.scrollTop = current.top - innerHeight / 3;
  });
}
