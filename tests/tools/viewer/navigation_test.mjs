// Addresses, phases, following and the keyboard, against the command's queries, in either browser.
import assert from "node:assert/strict";
import { rmSync } from "node:fs";
import { join } from "node:path";
import test from "node:test";
import {
  browser,
  folder,
  goTo,
  lockstep,
  onProjector,
  record,
  recordsOf,
  released,
  rowsOf,
  run,
  tickOf,
  traces,
} from "./pages.mjs";

const fragmentOf = (page) => page.evaluate(() => location.hash);
const shapes = ["a.wkt", "b.wkt"].map((name) => join(traces, "inputs", name));

async function openAt(page, fragment) {
  await page.evaluate((hash) => history.replaceState(null, "", hash), fragment);
  await page.reload();
}

await test("the address holds the tick and what is chosen", async () => {
  run("connected-components", "--n", "16");
  await onProjector("t", async (page) => {
    for (let i = 0; i < 8; i++) await page.keyboard.press("ArrowRight");
    await page.click('#grid-names :text-is("p4")');
    await page.click('[data-name="parents"] td >> nth=3');
    await page.click('#picture-choice :text-is("edges")');
    const fragment = "#tick=8&processor=4&cell=parents[3]&tab=history&picture=edges";
    assert.equal(await fragmentOf(page), fragment);
    await page.reload();
    assert.equal(await tickOf(page), 8);
    assert.deepEqual(await page.locator('[aria-pressed="true"]').allTextContents(), [
      "p4",
      "edges",
      "History of parents[3]",
    ]);
    assert.deepEqual(
      (await rowsOf(page, "#history .access")).map(([tick]) => Number(tick)),
      lockstep("trace", "t", "--cell", "parents[3]").accesses.map(({ tick }) => tick),
    );

    await page.click("#copy");
    await page.waitForSelector('#copy:text-is("Copied")');
    await page.evaluate(() => document.body.prepend(document.createElement("textarea")));
    await page.press("textarea", "ControlOrMeta+v");
    assert.equal(await page.inputValue("textarea"), await page.evaluate(() => location.href));

    await openAt(page, "#tick=23&processor=99&cell=parents[16]&tab=log&node=x");
    assert.equal(await fragmentOf(page), "#tick=23");
    // Far more moves than a browser allows rewrites.
    await page.evaluate(() => {
      for (let i = 0; i < 250; i++)
        document.dispatchEvent(new KeyboardEvent("keydown", { key: i % 2 ? "Home" : "End" }));
    });
    await goTo(page, 30);
    await page.waitForFunction(() => location.hash === "#tick=30");
  });
});

/** Compares the tree of phases with the command's table, whose rows leave out inner phases. */
async function expectPhases(page, trace) {
  const { cost } = lockstep("trace", trace);
  await page.keyboard.press("p");
  const depths = await page
    .locator("#phases td:first-child")
    .evaluateAll((all) => all.map(({ style }) => parseInt(style.paddingLeft) / 12));
  const path = [];
  const names = (await rowsOf(page, "#phases tbody tr")).map(([title, , ...figures], i) => {
    path.splice(depths[i], Infinity, title.slice(1));
    const name = path.slice(1).join(" / ");
    const within = cost.phases.filter((one) => !name || `${one.name} / `.startsWith(`${name} / `));
    const [time, work] = ["time", "work"].map((key) =>
      within.reduce((sum, one) => sum + one[key], 0),
    );
    const busy =
      time > 0 ? `${Number(((100 * work) / time / cost.processors).toPrecision(2))}%` : "";
    assert.deepEqual(figures, [time.toLocaleString("en"), work.toLocaleString("en"), busy], name);
    return name || "main";
  });
  assert.deepEqual(
    cost.phases.filter(({ name }) => !names.includes(name)),
    [],
  );
}

await test("the phases of the Voronoi engine lead to its points and its answer", async () => {
  const answer = record("hausdorff", ...shapes, "--engine", "voronoi");
  const records = recordsOf(join(folder, "t"));
  const openings = (name) => records.filter((one) => one.type === "phase" && one.name === name);
  const { arrays } = lockstep("trace", "t");
  const sizeOf = (name) => arrays.find((array) => array.name === name).size;
  await onProjector("t", async (page) => {
    await expectPhases(page, "t");
    const visit = (name) => page.click(`#phases .name:text-is("${name}")`);
    const points = async () =>
      (await page.textContent("#geometry-key")).match(/\d+ (candidate|\w+ point)|critical/g);

    await visit("2 blue cover-lists");
    assert.equal(await points(), null);
    await visit("2 ends on curves");
    assert.deepEqual(await points(), [`${sizeOf("candidates from blue covers")} candidate`]);
    await visit("4 select");
    assert.deepEqual(await points(), [`${sizeOf("candidate points")} candidate`]);
    await visit("critical points");
    assert.equal(await tickOf(page), openings("critical points")[0].tick);
    const found = sizeOf("first and last");
    assert.deepEqual(await points(), [`${found} first point`, `${found} last point`]);
    await page.keyboard.press("]");
    assert.deepEqual(await points(), [`${sizeOf("critical distances")} critical point`]);

    await page.selectOption("#node", { index: 0 });
    const node = await page.inputValue("#node");
    await page.waitForFunction((part) => location.hash.endsWith(part), `node=${node}`);
    await page.reload();
    assert.equal(await page.inputValue("#node"), node);

    for (const { tick } of openings("critical points")) {
      await visit("critical points");
      assert.equal(await tickOf(page), tick);
    }
    assert.equal(await page.isVisible("#geometry-answer"), false);
    await page.click('[aria-label="Fold Voronoi diagram"]');
    assert.equal(await page.isVisible('#phases :text-is("stitch")'), false);
    await page.keyboard.press("End");
    const direction = answer.a_to_b.distance === answer.distance ? "A to B" : "B to A";
    assert.equal(
      await page.textContent("#geometry-answer"),
      `The Hausdorff distance is ${Number(answer.distance.toPrecision(6))}, from ${direction}.`,
    );
  });
});

await test("of two directions at once, the geometry is that of the followed processor", async () => {
  const { steps } = run("hausdorff", "--n", "64", "--trace-phase", "critical points");
  await onProjector("t", async (page) => {
    for (const group of [0, 1]) {
      const own = steps.filter((step) => step.group?.number === group);
      const step = own.find(({ phase }) => phase === "critical points");
      const followed = group === 0 ? "" : `&processor=${step.group.first}`;
      await openAt(page, `#tick=${step.tick + step.time}${followed}`);
      const key = await page.textContent("#geometry-key");
      assert.equal(Number(/(\d+) critical point/.exec(key)[1]), step.tasks);

      const rounds = own.filter(({ label }) => label === "swept vertices").slice(1);
      await openAt(page, `#tick=${rounds[0].tick}${followed}`);
      await page.keyboard.press("}");
      assert.equal(await tickOf(page), rounds[1].tick);
    }
  });
});

await test("a recording of format 1 has its phases and its answer", () =>
  onProjector(released("format-1/hausdorff"), async (page) => {
    await expectPhases(page, released("format-1/hausdorff"));
    await page.click('#phases .name:text-is("4 select")');
    assert.match(await page.textContent("#geometry-key"), /\d candidate/);
    await page.keyboard.press("End");
    assert.equal(
      await page.textContent("#geometry-answer"),
      "The directed Hausdorff distance from A to B is 5.",
    );
  }));

await test("following a processor holds through all its groups", async () => {
  const { steps, cost } = run("quicksort", "--n", "16");
  const own = steps.filter(
    ({ group }) => !group || (group.first <= 8 && 8 < group.first + group.processors),
  );
  await onProjector("t", async (page) => {
    await expectPhases(page, "t");
    await goTo(page, 85);
    const [grid, name] = await Promise.all(
      ["#grid", '#grid-names :text-is("p8")'].map((one) => page.locator(one).boundingBox()),
    );
    await page.mouse.click(grid.x + 80, name.y + name.height / 2);
    const start = await tickOf(page);
    for (const { step, label, tick } of own.filter(({ tick }) => tick > start)) {
      await page.keyboard.press("Shift+ArrowRight");
      assert.deepEqual(
        [await tickOf(page), await page.textContent("#now-step")],
        [tick, `Step ${step}: ${label}`],
      );
    }
    await page.keyboard.press("Shift+ArrowRight");
    assert.equal(await tickOf(page), cost.time);

    const isBetweenOwn = ({ tick }) =>
      own.every((one) => tick < one.tick || tick >= one.tick + one.time);
    const { tick } = steps.findLast(isBetweenOwn);
    await goTo(page, tick);
    assert.equal(await page.textContent("#now-step"), "In no step");
    assert.match(await page.innerText("#following"), /^Following p8/);
    await page.click("#following");
    assert.match(await page.textContent("#now-step"), /^Step/);
  });
});

await test("the keyboard reaches processors, cells and nodes, and play loses no click", async () => {
  run("list-ranking", "--n", "4");
  await onProjector("t", async (page) => {
    await page.fill("#tick", "2");
    await page.keyboard.press("Enter");
    await page.keyboard.press("ArrowRight");
    assert.equal(await tickOf(page), 3);
    for (const [selector, chosen] of [
      ["#grid-names button", "Log of p0"],
      ["#arrays td", "History of next[0]"],
      ["#picture .node", "History of own jumps[0]"],
    ]) {
      const isFocused = () => page.evaluate((one) => document.activeElement.matches(one), selector);
      for (let i = 0; i < 40 && !(await isFocused()); i++) await page.keyboard.press("Tab");
      await page.keyboard.press("Enter");
      assert.equal(await page.textContent('#inspector [aria-pressed="true"]'), chosen);
      await page.keyboard.press("ArrowRight");
      assert.ok(await isFocused(), selector);
    }
  });
  run("sort", "--n", "64", "--processors", "1");
  await onProjector("t", async (page) => {
    await page.selectOption("#speed", "100");
    const { x, y } = await page.locator('[data-name="keys"] .name').boundingBox();
    await page.click("#play");
    await page.mouse.click(x + 8, y + 8, { delay: 300 });
    assert.match(await page.getAttribute('[data-name="keys"]', "class"), /folded/);
    const pressed = await tickOf(page);
    await page.waitForFunction((tick) => document.getElementById("tick").value > tick, pressed);
  });
});

await browser.close();
rmSync(folder, { recursive: true });
