// The site and the live preview in headless Chromium. Needs a release build.

import assert from "node:assert/strict";
import { execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { get } from "node:http";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { after, test } from "node:test";
import { pathToFileURL } from "node:url";
import { chromium } from "playwright-core";

const yacasdoc = "target/release/yacasdoc";
const folder = mkdtempSync(join(tmpdir(), "yacasdoc-"));
const extra = join(folder, "extra.md");
writeFileSync(extra, "# Производная\n\n$$Sqrt(x)$$\n\n```yacas\nIn> Add({1,\n  2})\nOut> 3\nIn> Echo(4)\n4\nOut> True\n```\n");
execFileSync(yacasdoc, ["build", "--format", "html", "manmake", "book", extra, "-o", join(folder, "site")]);
const site = `${pathToFileURL(join(folder, "site"))}/`;
const browser = await chromium.launch({ executablePath: "/usr/bin/chromium" });
after(async () => {
  await browser.close();
  rmSync(folder, { recursive: true });
});

/** Opens a page for `steps`, and fails on any error or any request beyond `base`. */
async function visit(base, name, steps, options = {}) {
  const context = await browser.newContext(options);
  const page = await context.newPage();
  const faults = [];
  page.on("pageerror", (error) => faults.push(error.message));
  page.on("console", (message) => message.type() === "error" && faults.push(message.text()));
  page.on("request", (request) => request.url().startsWith(base) || faults.push(request.url()));
  await page.goto(base + name);
  await steps(page);
  await context.close();
  assert.deepEqual(faults, []);
}

test("links lead through a book", () =>
  visit(site, "bookchapter1.html", async (page) => {
    await page.click("[rel=next]");
    await page.click(".sidebar >> text=The language");
    await page.click("pre a >> text=Sqrt");
    assert.match(page.url(), /refchapter\d+\.html#Sqrt$/);
  }));

test("search finds names first, and operators and other alphabets", () =>
  visit(site, "index.html", async (page) => {
    for (const [query, start] of [["Sum", "Add, Sum"], ["<--", "<--"], ["производная", "Производная"]]) {
      await page.keyboard.press("/");
      await page.fill("input", query);
      await page.locator(".tools li:first-child", { hasText: start }).waitFor();
      await page.locator("input").blur();
    }
    await page.press("input", "Enter");
    await page.waitForURL(/extrachapter1/);
  }));

test("the theme changes and is kept", () =>
  visit(site, "index.html", async (page) => {
    const paper = () => page.evaluate(() => getComputedStyle(document.body).backgroundColor);
    assert.equal(await paper(), "rgb(255, 255, 255)");
    await page.click("text=Theme");
    await page.reload();
    assert.equal(await paper(), "rgb(22, 25, 30)");
  }));

test("copying leaves out prompts and outputs", () =>
  visit(site, "extrachapter1.html", async (page) => {
    await page.click(".copy");
    assert.equal(await page.evaluate(() => navigator.clipboard.readText()), "Add({1,\n  2})\nEcho(4)");
  }, { permissions: ["clipboard-read", "clipboard-write"] }));

test("formulas are set in the site's own font", () =>
  visit(site, "extrachapter1.html", async (page) => {
    const fonts = async () => [...(await document.fonts.ready)].map((font) => font.status);
    assert.deepEqual(await page.evaluate(fonts), ["loaded"]);
  }));

for (const name of ["bookchapter4.html", "refchapter12.html", "functions.html"]) {
  test(`${name} fits a phone`, () =>
    visit(site, name, async (page) => {
      assert.equal(await page.evaluate(() => document.documentElement.scrollWidth), 360);
    }, { viewport: { width: 360, height: 700 } }));
}

test("a book for mdBook folds, redirects, and is searched from a page in a folder", async () => {
  const source = join(folder, "moved");
  mkdirSync(join(source, "src/in"), { recursive: true });
  const files = {
    "book.toml": '[output.html.redirect]\n"/old.html" = "in/b.html"\n"/a.html#gone" = "in/b.html#end"\n',
    "src/SUMMARY.md": "- [A](a.md)\n- [Outer](c.md)\n  - [Inner](in/b.md)\n",
    "src/a.md": "# Théorème\n\nText[^n]\n\n[^n]: A remark.\n\n```rust\n# use hidden;\nshown();\n```\n",
    "src/c.md": "# C\n",
    "src/in/b.md": "# B\n\n## End\n",
  };
  for (const [name, text] of Object.entries(files)) writeFileSync(join(source, name), text);
  execFileSync(yacasdoc, ["build", "--format", "html", source, "-o", join(source, "site")]);
  const base = `${pathToFileURL(join(source, "site"))}/`;
  await visit(base, "a.html", async (page) => {
    assert.equal(await page.innerText("pre code"), "shown();");
    await page.hover("pre");
    await page.click("text=All lines");
    assert.match(await page.innerText("pre code"), /use hidden;\nshown/);
    assert.equal(await page.isVisible(".sidebar >> text=Inner"), false);
    for (const old of ["a.html#gone", "old.html#end"]) {
      await page.goto(base + old, { waitUntil: "commit" });
      await page.waitForURL(`${base}in/b.html#end`);
    }
    assert.equal(await page.isVisible(".sidebar >> text=Inner"), true);
    for (const query of ["theoreme", "remark"]) {
      await page.fill("input", query);
      await page.locator(`.tools li a[href^="${base}a.html"]`).waitFor();
      await page.fill("input", "");
    }
  });
});

test("the preview reloads, shows what is wrong, and serves nothing else", { timeout: 60_000 }, async (context) => {
  const source = join(folder, "live.md");
  writeFileSync(source, "# Before\n");
  const server = spawn(yacasdoc, ["serve", source, "--port", "0"]);
  context.after(() => server.kill());
  const [base] = String(await once(server.stderr, "data")).match(/http:\S+/);
  const status = async (path, headers) => {
    const [reply] = await once(get(base, { path, headers }), "response");
    return reply.resume().statusCode;
  };
  while ((await status("/livechapter1.html")) !== 200);
  await visit(base, "livechapter1.html", async (page) => {
    writeFileSync(source, "# After\n\n$1+$\n\n```yacas\nIn> 1+1\nOut> 3\n```\n");
    await page.locator("h1", { hasText: "After" }).waitFor();
    await page.locator(".problems", { hasText: "bad formula" }).waitFor();
    await page.locator("pre.failing").waitFor();
    writeFileSync(source, "# After\n\nMended\n\n```yacas\nIn> 1+1\nOut> 2\n```\n");
    await page.locator("p", { hasText: "Mended" }).waitFor();
    await page.locator(".problems").waitFor({ state: "detached" });
  });
  const picture = join(folder, "picture.gif");
  const served = async () => (await fetch(`${base}picture.gif`)).text();
  writeFileSync(picture, "first");
  writeFileSync(source, "# After\n\n![](picture.gif)\n");
  while ((await served()) !== "first");
  writeFileSync(picture, "the second");
  while ((await served()) !== "the second");
  assert.equal((await fetch(`${base}picture.gif`)).headers.get("content-type"), "image/gif");
  assert.equal(await status("/", { Host: "Localhost" }), 200);
  assert.equal(await status("/../Cargo.toml"), 404);
  assert.equal(await status("/", { Host: "elsewhere.example" }), 403);
});
