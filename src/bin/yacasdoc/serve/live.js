// What `yacasdoc serve` adds to each page: it reloads after a build, and shows what is wrong.
"use strict";
{
  /** @typedef {{build: number, messages: string[], failing: string[]}} State */

  const build = Number(document.currentScript?.dataset.build);
  const panel = document.createElement("pre");
  panel.className = "problems";

  /** @param {State} state */
  const show = (state) => {
    const text = state.messages.join("\n\n");
    if (panel.textContent !== text) panel.textContent = text;
    if (!text) panel.remove();
    else if (!panel.isConnected) document.body.append(panel);
    for (const code of document.querySelectorAll("pre > code")) {
      const lines = (code.textContent ?? "").split("\n");
      const inputs = lines.flatMap((line) => line.split("In>").slice(1)).map((input) => input.trim());
      code.parentElement?.classList.toggle("failing", inputs.some((input) => state.failing.includes(input)));
    }
  };

  const poll = async () => {
    /** @type {State | undefined} */
    const state = await fetch("/.live.json").then((reply) => reply.json(), () => undefined);
    if (state && state.build !== build) return location.reload();
    if (state) show(state);
    setTimeout(poll, state ? 300 : 3000);
  };
  poll();
}
