// A processor's log and lost writes, against the command's queries, in either browser.
import assert from "node:assert/strict";
import { readFileSync, rmSync } from "node:fs";
import { join } from "node:path";
import test from "node:test";
import {
  browser,
  cellsOf,
  folder,
  goTo,
  inView,
  lockstep,
  onProjector,
  released,
  rowsOf,
  run,
  tickOf,
  traces,
} from "./pages.mjs";

const rowsAtOnce = 70;
const cellName = ({ array, index }) => `${array}[${index}]`;
const authorOf = ({ task, processor }) => (task < 0 ? "control" : `p${processor}`);
const placeOf = (access) => `${authorOf(access)} at tick ${access.tick}`;
const follow = (page, name) => page.click(`#grid-names :text-is("${name}")`);

/** Every access of a trace, each read or lost write with the write that is `behind` it. */
function accessesOf(trace) {
  const { accesses, steps } = lockstep("trace", trace, "--step", "0:");
  const writes = accesses.filter(({ op, lost }) => op === "write" && !lost);
  for (const access of accesses.filter(({ op, lost }) => op === "read" || lost)) {
    const counts = ({ step, tick }) => (access.lost ? step === access.step : tick < access.tick);
    access.behind = writes.findLast((one) => counts(one) && cellName(one) === cellName(access));
  }
  return { accesses, steps };
}

/** The log's accesses, each with the headings above it. */
function logOf(page) {
  return page.locator("#log tbody tr").evaluateAll((rows) => {
    let above = {};
    return rows.flatMap((row) => {
      const text = (selector) => row.querySelector(selector)?.textContent;
      if (row.matches(".phase")) above = { phase: row.textContent };
      if (row.matches(".step")) above = { ...above, step: text("strong"), line: text("code") };
      if (!row.matches(".access")) return [];
      const [tick, task, op] = [...row.cells].map((cell) => cell.textContent);
      const value = JSON.parse(text(".value").replace(/(\w+): /g, '"$1":'));
      return [
        { ...above, entry: [tick, task, op, text("button"), value], origin: text(".origin") },
      ];
    });
  });
}

/** Compares the open log with --processor, and returns both. */
async function expectLog(page, trace, processor) {
  const { accesses } = lockstep("trace", trace, "--processor", processor);
  const all = accessesOf(trace);
  const shown = await logOf(page);
  assert.ok(shown.length > 0);
  assert.deepEqual(
    shown.map(({ entry }) => entry),
    accesses
      .slice(0, rowsAtOnce)
      .map((a) => [
        `${a.tick}`,
        a.task < 0 ? "" : `${a.task}`,
        a.lost ? "lost" : a.op,
        cellName(a),
        a.value,
      ]),
  );
  for (const [i, { step, phase, origin }] of shown.entries()) {
    const access = all.accesses.find(
      ({ tick, processor }) => tick === accesses[i].tick && processor === accesses[i].processor,
    );
    const own = all.steps[access.step];
    assert.equal(step, access.task < 0 ? "Control code" : `Step ${own.step}: ${own.label}`);
    if (access.task >= 0) assert.equal(phase, `Phase ${own.phase}`);
    const source = access.behind ? placeOf(access.behind) : "the input";
    assert.equal(
      origin,
      access.lost ? `lost to ${source}` : access.op === "read" ? `from ${source}` : "",
    );
  }
  return { shown, accesses };
}

await test("a click on a processor opens the log of --processor, and keys go through it", async () => {
  const { steps, cost } = run("quicksort", "--n", "16");
  await onProjector("t", async (page) => {
    await follow(page, "p8");
    assert.equal(await page.textContent('#grid-names [aria-pressed="true"]'), "p8");
    const { shown, accesses } = await expectLog(page, "t", "8");
    for (const [i, { step, task }] of accesses.entries()) {
      if (task < 0) continue;
      const [file, line] = steps[step].source.split(":");
      const text = readFileSync(join(traces, "..", file), "utf8").split("\n")[line - 1];
      assert.equal(shown[i].line, text.trim());
    }
    const bounds = [-1, ...accesses.map(({ tick }) => tick), cost.time];
    const pauses = bounds.slice(1).map((end, i) => [bounds[i] + 1, end - 1]);
    assert.deepEqual(
      await page.locator("#log .idle").allTextContents(),
      pauses
        .filter(([first, last]) => last - first >= 2)
        .map(([first, last]) => `${last - first + 1} ticks without an access, ${first} to ${last}`),
    );

    await page.keyboard.press("End");
    for (const { tick } of accesses.slice(-12).reverse()) {
      await page.keyboard.press("ArrowUp");
      assert.equal(await tickOf(page), tick);
      assert.deepEqual(await inView(page, "#log .current"), [true]);
    }
    await page.keyboard.press("ArrowDown");
    assert.equal(await tickOf(page), accesses.at(-11).tick);
    await follow(page, "control");
    await expectLog(page, "t", "control");
  });
});

await test("a result leads back, from read to write, to the input", async () => {
  const { result } = run("quicksort", "--n", "16");
  const { accesses } = accessesOf("t");
  let write = accesses.findLast((one) => one.op === "write" && cellName(one) === "keys[9]");
  await onProjector("t", async (page) => {
    await page.keyboard.press("End");
    await cellsOf(page, "keys").nth(9).click();
    await page.locator("#history tr:has(.write) button").last().click();
    let jumps = 0;
    for (; write; jumps++) {
      assert.equal(await tickOf(page), write.tick);
      assert.equal(await page.textContent("#log-tab"), `Log of p${write.processor}`);
      const read = accesses.findLast(
        ({ op, processor, tick, value }) =>
          op === "read" &&
          processor === write.processor &&
          tick < write.tick &&
          value === result[9],
      );
      await goTo(page, read.tick);
      write = read.behind;
      if (!write) break;
      if (jumps > 0) {
        await page.keyboard.press("w");
        continue;
      }
      const hasTick = (tick) => document.getElementById("tick").value === String(tick);
      await page.click("#log .current .origin");
      await page.evaluate(() => history.back());
      await page.waitForFunction(hasTick, read.tick);
      await page.click("#log .current .origin");
    }
    assert.ok(jumps > 2);
    assert.equal(await page.textContent("#log .current .origin"), "from the input");
  });
});

await test("a long log turns its pages", async () => {
  const trace = released("format-1/hausdorff");
  await onProjector(trace, async (page) => {
    await follow(page, "p1");
    const { accesses } = await expectLog(page, trace, "1");
    const ticks = async () => (await logOf(page)).map(({ entry }) => Number(entry[0]));
    await page.click(`#log > :text-is("${accesses.length - rowsAtOnce} later")`);
    assert.deepEqual(
      await ticks(),
      accesses.slice(rowsAtOnce / 2, 1.5 * rowsAtOnce).map(({ tick }) => tick),
    );
    await page.keyboard.press("End");
    assert.deepEqual(
      await ticks(),
      accesses.slice(-rowsAtOnce).map(({ tick }) => tick),
    );
  });
});

for (const name of ["format-2/groups", "format-2/graph"]) {
  await test(`the released ${name} has its logs`, () =>
    onProjector(released(name), async (page) => {
      await follow(page, "p1");
      await expectLog(page, released(name), "1");
    }));
}

/** The texts that the grid draws at a tick. */
function gridTexts(page, tick) {
  return page.evaluate((value) => {
    const texts = [];
    const pen = document.getElementById("grid").getContext("2d");
    pen.fillText = (text) => texts.push(text);
    Object.assign(document.getElementById("tick"), { value }).dispatchEvent(new Event("change"));
    delete pen.fillText;
    return texts;
  }, tick);
}

for (const model of ["crcw-arbitrary", "crcw-priority"]) {
  await test(`every panel marks the writes that are lost under ${model}`, async () => {
    run("connected-components", "--n", "16", "--machine", model);
    const { accesses } = accessesOf("t");
    const lost = accesses.filter((access) => access.lost);
    const isAlone = (access) => lost.filter(({ tick }) => tick === access.tick).length === 1;
    const loser = lost.find(
      (one) => isAlone(one) && one.array.startsWith("parents") && one.behind.tick !== one.tick,
    );
    const fate = `lost to ${placeOf(loser.behind)}`;
    await onProjector("t", async (page) => {
      for (const { tick, value, behind } of lost) {
        const texts = await gridTexts(page, tick);
        const ending = `${value} lost to ${authorOf(behind)}`;
        assert.ok(
          texts.some((text) => text.startsWith("✕") && text.endsWith(ending)),
          ending,
        );
      }
      await goTo(page, loser.tick);
      const note = `✕ ${authorOf(loser)}'s ${loser.value} for ${cellName(loser)} ${fate}.`;
      assert.equal(await page.textContent("#arrays .losses"), note);
      assert.equal(await page.textContent("#arrays .marks .lost"), `✕ ${authorOf(loser)}`);
      assert.equal(await page.textContent("#picture-note"), note);
      assert.equal(await page.textContent("#picture .node.lost text"), String(loser.index));

      await page.click("#arrays td.lost");
      const history = lockstep("trace", "t", "--cell", cellName(loser)).accesses;
      assert.deepEqual(
        (await rowsOf(page, "#history .access")).map((row) => row.slice(2, 4)),
        history.map((access) => [authorOf(access), access.lost ? "lost" : access.op]),
      );
      assert.equal(await page.textContent("#history .current .origin"), fate);
      await follow(page, authorOf(loser));
      await expectLog(page, "t", String(loser.processor));
      await page.keyboard.press("w");
      assert.equal(await tickOf(page), loser.behind.tick);
      assert.equal(await page.textContent("#log-tab"), `Log of ${authorOf(loser.behind)}`);
    });
  });
}

await test("a page of one processor does not guess at the writes of others", async () => {
  run("connected-components", "--n", "16");
  const loser = accessesOf("t").accesses.find(
    ({ lost, behind, processor }) => lost && behind.processor !== processor,
  );
  const use = async (page) => {
    await follow(page, authorOf(loser));
    const log = await logOf(page);
    const { origin } = log.find(({ entry }) => entry[0] === String(loser.tick));
    assert.equal(origin, "lost to a write that is not recorded");
    for (const { origin } of log) assert.match(origin, /^$|recorded$/);
  };
  await onProjector("t", use, "--processor", String(loser.processor));
});

await browser.close();
rmSync(folder, { recursive: true });
