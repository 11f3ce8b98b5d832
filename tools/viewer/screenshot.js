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
const firstWrite = ticks.find(
  (tick, i) => tick >= step.tick && run.accesses.kind[i] === Kind.write,
);
await page.fill("#tick", String(firstWrite));
await page.keyboard.press("Tab");
await page.locator("#speed").blur();
await page.screenshot({ path: picture });
await browser.close();
if (problems.length > 0) throw new Error(problems.join("\n"));
