// Usage: node benchmark.js PAGE. Prints the processor time that a page's main thread takes to load,
// to jump far, to go one tick on or back, and to open a log and move in it.
import { launchBrowser, openPage } from "./browser.js";

const places = 20;
const browser = await launchBrowser();
const { page, problems } = await openPage(browser, process.argv[2]);
const session = await page.context().newCDPSession(page);
await session.send("Performance.enable");

async function millisecondsUsed() {
  await page.evaluate(() => new Promise((done) => requestAnimationFrame(() => setTimeout(done))));
  const { metrics } = await session.send("Performance.getMetrics");
  return 1000 * (metrics.find(({ name }) => name === "ThreadTime")?.value ?? NaN);
}

/** @type {Record<string, number[]>} */
const times = { load: [], jump: [], tick: [], log: [] };

/**
 * @param {string} kind
 * @param {() => Promise<unknown>} action
 */
async function measure(kind, action) {
  const before = await millisecondsUsed();
  await action();
  times[kind].push((await millisecondsUsed()) - before);
}

await measure("load", () => page.reload());
const end = Number(await page.getAttribute("#tick", "max"));
for (let place = 1; place <= places; place++) {
  const address = `#tick=${Math.floor((end * place) / (places + 1))}`;
  await measure("jump", () => page.evaluate((hash) => (location.hash = hash), address));
  for (const key of ["ArrowRight", "ArrowLeft"])
    await measure("tick", () => page.keyboard.press(key));
  // Another processor's log opens, and leads to two accesses and to the write behind a read.
  for (const key of ["Shift+ArrowDown", "Shift+ArrowDown", "ArrowDown", "w", "ArrowUp", "w"])
    await measure("log", () => page.keyboard.press(key));
}
console.log(await page.textContent("#facts"));
for (const [kind, samples] of Object.entries(times)) {
  samples.sort((a, b) => a - b);
  const [median, worst] = [samples[samples.length >> 1], samples[samples.length - 1]];
  console.log(`${kind}: median ${median.toFixed(0)} ms, worst ${worst.toFixed(0)} ms`);
}
await browser.close();
if (problems.length > 0) throw new Error(problems.join("\n"));
