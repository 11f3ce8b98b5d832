// Usage: node screenshot.js PAGE PICTURE. Photographs a page as it answers its stabbing queries.
import { launchBrowser, openPage } from "./browser.js";
import { Kind } from "./page/trace.js";

const [file, picture] = process.argv.slice(2);
const browser = await launchBrowser();
const { page, problems } = await openPage(browser, file);
/** @type {import("./page/trace.js").Run} */
const run = JSON.parse((await page.textContent("#run")) ?? "");
const step = run.steps.findLast(({ phase, tasks }) => phase.includes("3.5") && tasks > 0);
if (!step) throw new Error("the run has no step 3.5");
let clock = 0;
const ticks = run.accesses.tickGap.map((gap) => (clock += gap));
const firstWrite = ticks.findIndex(
  (tick, i) => tick >= step.tick && run.accesses.kind[i] === Kind.write,
);
await page.fill("#tick", String(ticks[firstWrite]));
await page.keyboard.press("Enter");
await page.click(`#grid-names :text-is("p${run.accesses.processor[firstWrite]}")`);
await page.mouse.move(0, 0);
await page.screenshot({ path: picture });
await browser.close();
if (problems.length > 0) throw new Error(problems.join("\n"));
