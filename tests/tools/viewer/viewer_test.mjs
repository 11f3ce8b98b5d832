// The viewer in headless Chromium: memory, conflicts and geometry.
import assert from "node:assert/strict";
import { mkdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import test from "node:test";
import { openPage } from "../../../tools/viewer/browser.js";
import {
  browser,
  cellsOf,
  folder,
  goTo,
  lockstep,
  record,
  recordsOf,
  released,
  rowsOf,
  tickOf,
  traces,
  visitAllPhases,
  watch,
} from "./pages.mjs";

/** Goes to the last tick of the first phase with `word` in its name. */
function finishPhase(page, word) {
  const records = recordsOf(join(folder, "t"));
  const opened = records.findIndex(({ type, name }) => type === "phase" && name.includes(word));
  const closed = records.find(({ type }, i) => i > opened && type === "phase-end");
  return goTo(page, closed.tick - 1);
}

await test("stepping both ways shows what a replay of the records gives", () =>
  watch(join(traces, "prefix-min.jsonl"), async (page) => {
    const records = recordsOf(join(traces, "prefix-min.jsonl"));
    const expectTick = async (tick) => {
      const values = [...records.find(({ type }) => type === "contents").values];
      const marks = values.map(() => "");
      for (const access of records.filter((r) => r.op && r.array === "values" && r.tick <= tick)) {
        values[access.index] = access.value;
        if (access.tick === tick) marks[access.index] = access.op;
      }
      const shown = await cellsOf(page, "values").evaluateAll((cells) =>
        cells.map((cell) => [Number(cell.textContent), cell.className.trim()]),
      );
      assert.deepEqual([await tickOf(page), shown], [tick, values.map((v, i) => [v, marks[i]])]);
    };
    const { time } = records.at(-1);
    for (let tick = 0; tick <= time; tick++) {
      await expectTick(tick);
      await page.keyboard.press("ArrowRight");
    }
    for (let tick = time; tick >= 0; tick--) {
      await expectTick(tick);
      await page.keyboard.press("ArrowLeft");
    }
    const steps = records.filter(({ type }) => type === "step");
    await page.click("#step-on");
    await page.keyboard.press("Shift+ArrowRight");
    await expectTick(steps[2].tick);
    await page.click("#step-back");
    await expectTick(steps[1].tick);
    assert.equal(await page.textContent("#now-step"), `Step 1: ${steps[1].label}`);

    await page.selectOption("#speed", "100");
    await page.keyboard.press("Space");
    await page.waitForFunction(() => document.getElementById("play").textContent === "Play");
    await expectTick(time);
  }));

await test("a cell's history is that of --cell, and leads to its ticks", () =>
  watch(join(traces, "sort.jsonl"), async (page) => {
    await cellsOf(page, "keys").nth(5).click();
    const { accesses } = lockstep("trace", join(traces, "sort.jsonl"), "--cell", "keys[5]");
    const rows = page.locator("#history tbody tr");
    assert.deepEqual(
      (await rowsOf(page, "#history .access")).map((row) => row.join(" ").replace(/ from .*/, "")),
      accesses.map((a) => [a.tick, a.step, `p${a.processor}`, a.op, a.value].join(" ")),
    );
    await rows.last().locator("td").first().click();
    assert.equal(await tickOf(page), accesses.at(-1).tick);
    await page.keyboard.press(",");
    assert.equal(await tickOf(page), accesses.findLast((a) => a.tick < accesses.at(-1).tick).tick);

    await page.keyboard.press("Home");
    await page.click("#grid", { position: { x: 80, y: 48 } });
    const [first] = lockstep("trace", join(traces, "sort.jsonl"), "--processor", "1").accesses;
    assert.ok((await page.textContent("#history-tab")).endsWith(`${first.array}[${first.index}]`));
  }));

await test("the jump to a conflict shows the cell and both writes", () =>
  watch(join(traces, "write-conflict.jsonl"), async (page) => {
    const [last, { conflict }] = recordsOf(join(traces, "write-conflict.jsonl")).slice(-3);
    assert.equal(await page.locator(".culprit").count(), 0);
    await page.click("#to-conflict");
    assert.equal(await tickOf(page), last.tick);
    assert.match(await cellsOf(page, "bins").nth(conflict.index).getAttribute("class"), /culprit/);
    assert.deepEqual(
      await page.locator("#history .culprit td:nth-child(3)").allTextContents(),
      conflict.processors.map((processor) => `p${processor}`),
    );
  }));

await test("names stay text, and long integers keep their digits", async () => {
  const name = "</script><b><!--";
  const text = readFileSync(join(traces, "write-conflict.jsonl"), "utf8")
    .replaceAll(/"(bins|histogram|racy-histogram|add key to its bin)"/g, `"${name}"`)
    .replace(/"values":\[\d+,\d+/, `"values":[9007199254740993,"${name}"`)
    .replaceAll(/\{"step":1,.*"keys".*\n/g, "");
  // A file's own name cannot hold a slash.
  writeFileSync(join(folder, "<script><b>"), text);
  await watch("<script><b>", async (page) => {
    await page.keyboard.press("c");
    assert.equal(await page.textContent("h1"), "<script><b>");
    for (const id of [
      "facts",
      "conflict-text",
      "now-step",
      "now-detail",
      "history-tab",
      "arrays",
    ]) {
      assert.ok((await page.textContent(`#${id}`)).includes(name), id);
    }
    const keys = await cellsOf(page, "keys").allTextContents();
    assert.deepEqual(keys.slice(0, 2), ["9007199254740993", name]);
    assert.equal(await page.locator("b:not([id])").count(), 0);
  });
});

await test("the drawing is well-formed, and keeps a path of </script><b> as text", async () => {
  mkdirSync(join(folder, "<"));
  writeFileSync(join(folder, "</script><b>"), "POINT (0 0)");
  lockstep("hausdorff", "</script><b>", join(traces, "inputs/a.wkt"), "--svg", "out.svg");
  const { page, problems } = await openPage(browser, join(folder, "out.svg"));
  assert.equal(await page.locator("parsererror, script, b").count(), 0);
  assert.match(await page.locator("text").first().textContent(), /script><b>/);
  assert.equal(await page.locator(".pair").count(), 4);
  assert.deepEqual(problems, []);
});

for (const name of ["five-intervals", "hausdorff", "prefix-min", "sort", "write-conflict"]) {
  const trace = released(`format-1/${name}`);
  await test(`the first release's ${name} plays to its end`, () =>
    watch(trace, async (page) => {
      await visitAllPhases(page);
      await page.keyboard.press("End");
      assert.ok((await tickOf(page)) >= recordsOf(trace).findLast(({ op }) => op).tick);
    }));
}

const narrowed =
  /for first points: b\d \[2, 4\], b\d \[5, 5\], b\d \[1, 1\], b\d \[6, 6\], b\d \[7, 7\]\./;

await test("the five intervals are narrowed as in the paper", () =>
  watch(join(traces, "five-intervals.jsonl"), async (page) => {
    assert.doesNotMatch(await page.getAttribute("#intervals", "aria-label"), /Narrowed/);
    await page.keyboard.press("End");
    assert.match(await page.getAttribute("#intervals", "aria-label"), narrowed);
  }));

await test("the geometry of first-last follows the phases", async () => {
  record("first-last", join(traces, "inputs/red.wkt"), join(traces, "inputs/blue.wkt"));
  await watch("t", async (page) => {
    await visitAllPhases(page);
    assert.doesNotMatch(await page.textContent("#geometry-key"), /slab|first point/);
    await finishPhase(page, "3.5");
    assert.match(await page.textContent("#geometry-key"), /slab of node/);
    assert.match(
      await page.textContent("#node-lists"),
      /r0 r1 r2 r3 r4 r5 r6 r7.*\n.*b0 b1 b2 b3 b4/,
    );
    assert.match(await page.getAttribute("#intervals", "aria-label"), narrowed);
    await page.selectOption("#node", { index: (await page.locator("#node option").count()) - 1 });
    assert.doesNotMatch(await page.getAttribute("#intervals", "aria-label"), narrowed);
    await page.keyboard.press("End");
    assert.match(await page.textContent("#geometry-key"), /first point.*last point/);
  });
});

for (const engine of ["voronoi", "auto"]) {
  await test(`the geometry of hausdorff ends in the answer of the engine ${engine}`, async () => {
    const shapes = ["a.wkt", "b.wkt"].map((name) => join(traces, "inputs", name));
    const answer = record("hausdorff", ...shapes, "--engine", engine);
    await watch("t", async (page) => {
      await visitAllPhases(page);
      assert.doesNotMatch(await page.textContent("#geometry-key"), /Voronoi|A to B/);
      if (engine === "voronoi") {
        await finishPhase(page, "critical points");
        assert.match(await page.textContent("#geometry-key"), /Voronoi edges.*critical points/);
      }
      await page.keyboard.press("End");
      const key = await page.textContent("#geometry-key");
      for (const [words, { distance }] of [
        ["A to B", answer.a_to_b],
        ["B to A", answer.b_to_a],
      ]) {
        assert.ok(key.includes(`${words}: ${Number(distance.toPrecision(6))}`), key);
      }
    });
  });
}

await test("the Voronoi diagram grows round by round", async () => {
  record("run", "voronoi", "--n", "6");
  const records = recordsOf(join(folder, "t"));
  const after = ({ type, name }) => type === "phase" && /(deal conflict lists|gather)$/.test(name);
  const rounds = records.filter(after);
  const sites = records.find(({ type, name }) => type === "array" && name === "sites").size - 8;
  assert.ok(rounds.length > 1);
  await watch("t", async (page) => {
    let before = 0;
    for (const [i, { tick }] of rounds.entries()) {
      await goTo(page, tick - 1);
      const stage = await page.textContent("#geometry-stage");
      const [round, all] = /round (\d+) of (\d+)/.exec(stage).slice(1).map(Number);
      assert.equal(all, rounds.length);
      assert.ok(round === i || round === i + 1);
      await goTo(page, tick);
      const inserted = Number(
        /(\d+) of \d+ sites/.exec(await page.textContent("#geometry-stage"))[1],
      );
      assert.ok(inserted > before);
      assert.match(await page.textContent("#geometry-key"), /Voronoi edges.*this round's sites/);
      before = inserted;
    }
    assert.equal(before, sites);
  });
});

await test("the diagram of a released recording still grows", async () => {
  const trace = released("format-1/hausdorff");
  const rounds = recordsOf(trace).filter(({ name }) => name?.endsWith("deal conflict lists"));
  await watch(trace, async (page) => {
    await goTo(page, rounds.at(-1).tick);
    assert.match(await page.textContent("#geometry-stage"), /round 2 of 2 · 2 of 4 sites/);
    assert.match(await page.textContent("#geometry-key"), /Voronoi edges.*this round's sites/);
    await page.keyboard.press("End");
    assert.match(await page.textContent("#geometry-key"), /A to B: 5/);
  });
});

await test("a filtered trace says so, and draws what it has", async () => {
  for (const filter of [
    ["--trace-level", "steps"],
    ["--trace-processors", "1"],
  ]) {
    record("run", "hausdorff", "--n", "4", ...filter);
    await watch("t", async (page) => {
      assert.match(await page.innerText("#caveats"), /Filtered/);
      await visitAllPhases(page);
    });
  }
});

await test("a page says what was not recorded, and where it was cut", async () => {
  record("run", "hausdorff", "--n", "4", "--trace-level", "steps");
  await watch("t", async (page) => {
    assert.match(await page.textContent("#facts"), /accesses not recorded/);
    assert.match(
      await page.textContent("#caveats"),
      /geometry is not drawn, as its curves were not/,
    );
  });
  record("run", "sort", "--n", "1000", "--trace-limit", "1");
  await watch("t", async (page) =>
    assert.match(await page.textContent("#caveats"), /limit of 1 MiB/),
  );
});

await test("the page's elements do not grow with a million accesses", async () => {
  record("run", "sort", "--n", "25000");
  assert.ok(lockstep("trace", "t").recorded_accesses > 1e6);
  await watch("t", async (page) => {
    await page.keyboard.press("End");
    await cellsOf(page, "keys").first().click();
    await page.keyboard.press("Shift+ArrowDown");
    const keys = (await cellsOf(page, "keys").allTextContents()).map(Number);
    assert.deepEqual(
      keys,
      [...keys].sort((a, b) => a - b),
    );
    assert.ok(keys.length > 10 && (await page.locator("*").count()) < 3000);
  });
});

await test("the Trace Event Format has a slice for each phase, step and access", () => {
  const trace = join(traces, "hausdorff.jsonl");
  lockstep("trace", trace, "--perfetto", "events.json");
  const { traceEvents } = JSON.parse(readFileSync(join(folder, "events.json"), "utf8"));
  const starts = (...categories) =>
    traceEvents.filter(({ ph, cat }) => ph === "X" && categories.includes(cat)).map(({ ts }) => ts);
  const ticks = (keep) =>
    recordsOf(trace)
      .filter(keep)
      .map(({ tick }) => tick);
  assert.deepEqual(
    starts("read", "write"),
    ticks(({ op }) => op),
  );
  assert.deepEqual(
    starts("step"),
    ticks(({ type }) => type === "step"),
  );
  assert.deepEqual(starts("phase"), [0, ...ticks(({ type }) => type === "phase")]);
});

await test("each process of the Trace Event Format has a name", () => {
  lockstep("trace", released("format-2/groups"), "--perfetto", "events.json");
  const { traceEvents } = JSON.parse(readFileSync(join(folder, "events.json"), "utf8"));
  const named = traceEvents.filter(({ name }) => name === "process_name");
  assert.deepEqual(
    new Set(named.map(({ pid }) => pid)),
    new Set(traceEvents.map(({ pid }) => pid)),
  );
  assert.equal(named.at(-1).args.name, "groups");
});

await browser.close();
rmSync(folder, { recursive: true });
