// Opens pages in Debian's headless browsers, for the viewer's tests and the README's screenshot.
import { pathToFileURL } from "node:url";
import { chromium, firefox } from "playwright-core";

export function launchBrowser(name = "chromium") {
  if (name === "chromium")
    return chromium.launch({ executablePath: process.env.CHROMIUM ?? "/usr/bin/chromium" });
  // This channel drives an unpatched Firefox, over WebDriver BiDi.
  const executablePath = process.env.FIREFOX ?? "/usr/bin/firefox-esr";
  return firefox.launch({ channel: "moz-firefox", executablePath });
}

/**
 * `problems` gathers all that a good page never does: errors, warnings and requests for other files.
 * @param {import("playwright-core").Browser} browser
 * @param {string} file
 */
export async function openPage(browser, file, viewport = { width: 1440, height: 900 }) {
  const page = await browser.newPage({ viewport, offline: true });
  const address = pathToFileURL(file).href;
  /** @type {string[]} */
  const problems = [];
  page.on("pageerror", (error) => problems.push(error.stack ?? error.message));
  page.on("console", (message) => {
    if (["error", "warning"].includes(message.type())) problems.push(message.text());
  });
  page.on("request", (request) => {
    if (request.url().split("#")[0] !== address) problems.push(`request for ${request.url()}`);
  });
  await page.goto(address);
  return { page, problems };
}
