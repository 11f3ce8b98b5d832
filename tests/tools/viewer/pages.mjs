// What the viewer's tests share. LOCKSTEP names the built command, and VIEWER_BROWSER may say "firefox".
import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { mkdtempSync, readFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { launchBrowser, openPage } from "../../../tools/viewer/browser.js";

export const traces = fileURLToPath(new URL("../../../traces/", import.meta.url));
export const folder = mkdtempSync(join(tmpdir(), "lockstep-"));
export const browser = await launchBrowser(process.env.VIEWER_BROWSER);

export function lockstep(...words) {
  const command = process.env.LOCKSTEP;
  return JSON.parse(execFileSync(command, [...words, "--json"], { cwd: folder, maxBuffer: 1e9 }));
}

export function record(...words) {
  return lockstep(...words, "--machine", "crew", "--trace", "t");
}

export function recordsOf(file) {
  return readFileSync(file, "utf8")
    .trim()
    .split("\n")
    .map((line) => JSON.parse(line));
}

export function run(...words) {
  const report = lockstep("run", ...words, "--trace", "t");
  const records = recordsOf(join(folder, "t"));
  return { ...report, records, steps: lockstep("trace", "t", "--step", "0:").steps };
}

/** Opens a trace's page for `use`, and then demands that the page had no error. */
export async function watch(trace, use, { options = [], viewport } = {}) {
  lockstep("trace", trace, "--html", "page.html", ...options);
  const { page, problems } = await openPage(browser, join(folder, "page.html"), viewport);
  try {
    await use(page);
  } finally {
    await page.close();
    assert.deepEqual(problems, []);
  }
}

export const onProjector = (trace, use, ...options) =>
  watch(trace, use, { options, viewport: { width: 1024, height: 768 } });

export const released = (name) =>
  fileURLToPath(new URL(`../../trace/${name}.jsonl`, import.meta.url));
export const tickOf = async (page) => Number(await page.inputValue("#tick"));
export const cellsOf = (page, name) => page.locator(`.array[data-name="${name}"] td`);

export function goTo(page, tick) {
  return page.locator("#tick").evaluate((input, value) => {
    input.value = value;
    input.dispatchEvent(new Event("change"));
  }, tick);
}

/** Whether each element that a selector finds lies whole in its panel, with nothing over it. */
export async function inView(page, selector) {
  await page.evaluate(() => new Promise((done) => requestAnimationFrame(() => setTimeout(done))));
  return page.locator(selector).evaluateAll((all) =>
    all.map((one) => {
      const { left, top, bottom } = one.getBoundingClientRect();
      return [top + 2, bottom - 2].every((y) =>
        one.contains(document.elementFromPoint(left + 4, y)),
      );
    }),
  );
}

/** The texts of the cells of some rows. */
export function rowsOf(page, selector) {
  return page
    .locator(selector)
    .evaluateAll((rows) =>
      rows.map((row) => [...row.cells].map((cell) => cell.textContent.trim())),
    );
}

/** Draws the start of every phase, forwards and then backwards. */
export function visitAllPhases(page) {
  return page.evaluate(() => {
    const input = document.getElementById("tick");
    for (const [key, last] of [
      ["]", input.max],
      ["[", "0"],
    ]) {
      while (input.value !== last) document.dispatchEvent(new KeyboardEvent("keydown", { key }));
    }
  });
}
