// The viewer in headless Chromium: source, pictures, groups, and the room on a projector.
import assert from "node:assert/strict";
import { readFileSync, rmSync, writeFileSync } from "node:fs";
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
  run,
  tickOf,
  traces,
  watch,
} from "./pages.mjs";

const pairsOf = (page, kind) =>
  page
    .locator(`#picture .${kind}`)
    .evaluateAll((all) => all.map(({ dataset }) => `${dataset.from}>${dataset.to}`));
const lastTickOf = (step) => step.tick + step.time - 1;

await test("the source follows the step, and stays text", async () => {
  const { steps } = run("prefix-sum", "--n", "8");
  await watch("t", async (page) => {
    for (const { tick, source, label } of steps) {
      await goTo(page, tick);
      const [file, line] = source.split(":");
      const text = readFileSync(join(traces, "..", file), "utf8").split("\n")[line - 1];
      assert.equal(
        (await page.textContent("#source .current")).replace(/^(\d+) */, "$1"),
        line + text.trimStart(),
      );
      assert.ok((await page.textContent("#source")).includes(`"${label}"`));
    }
  });
  const text = readFileSync(join(folder, "t"), "utf8").replaceAll(
    '"text":"',
    '"text":"</script><b>',
  );
  writeFileSync(join(folder, "t"), text);
  await watch("t", async (page) => {
    assert.match(await page.textContent("#source"), /<\/script><b>/);
    assert.equal(await page.locator("b:not([id])").count(), 0);
  });
});

await test("pointers jump in a forest", async () => {
  const { steps } = run("pointer-jumping", "--values", "0,0,1,2,3");
  await watch("t", async (page) => {
    assert.deepEqual(await pairsOf(page, "arrow"), ["1>0", "2>1", "3>2", "4>3"]);
    await goTo(page, lastTickOf(steps[1]));
    assert.deepEqual(await pairsOf(page, "arrow"), ["1>0", "2>0", "3>1", "4>2"]);
    assert.equal(await page.locator("#picture .arrow.write").count(), 4);
    await page.locator("#picture .node").nth(3).click();
    assert.match(await page.textContent("#history-tab"), / parents\[3\]/);
  });
});

await test("a list stands in its order, under the jumps of a struct's field", async () => {
  const { steps } = run("list-ranking", "--values", "2,-1,3,1");
  await watch("t", async (page) => {
    await goTo(page, lastTickOf(steps[2]));
    assert.deepEqual(await pairsOf(page, "arrow"), ["0>3", "2>1"]);
    const xs = await page
      .locator("#picture .node")
      .evaluateAll((all) => all.map((node) => node.getBoundingClientRect().x));
    assert.deepEqual(
      [0, 1, 2, 3].sort((a, b) => xs[a] - xs[b]),
      [0, 2, 3, 1],
    );
    await page.click("#picture-choice :text-is('next')");
    assert.deepEqual(await pairsOf(page, "arrow"), ["0>2", "2>3", "3>1"]);
  });
});

await test("a tree contracts to one leaf", async () => {
  run("tree-contraction", "--values", "(3 + 4) * 5 - 6");
  await watch("t", async (page) => {
    await page.keyboard.press("End");
    assert.equal(await page.locator("#picture .node").count(), 7);
    assert.equal(await page.locator("#picture .removed").count(), 6);
    assert.equal(await page.locator("#picture .root").count(), 1);
  });
});

await test("a graph has its edges, weights and marks", async () => {
  run("spanning-forest", "--values", "0 1 7, 1 2 4, 0 2 5, 3 3 1");
  await watch("t", async (page) => {
    assert.deepEqual(await pairsOf(page, "edge"), ["0>1", "1>2", "0>2", "3>3"]);
    assert.deepEqual(await page.locator("#picture .weight").allTextContents(), [
      "7",
      "4",
      "5",
      "1",
    ]);
    await page.keyboard.press("End");
    assert.deepEqual(await pairsOf(page, "marked"), ["1>2", "0>2"]);
  });
});

await test("names alone draw nothing, and too large a picture says so", async () => {
  for (const words of [
    ["pointer-jumping", "--n", "4"],
    ["segment-tree", "--n", "4"],
  ]) {
    const { records } = run(...words);
    const undeclared = records.filter(({ type }) => !["meaning", "source"].includes(type));
    writeFileSync(join(folder, "t"), undeclared.map((one) => JSON.stringify(one)).join("\n"));
    await watch("t", async (page) => assert.equal(await page.locator("#side").isVisible(), false));
  }
  run("voronoi", "--n", "4");
  const text = readFileSync(join(folder, "t"), "utf8");
  writeFileSync(join(folder, "t"), text.replaceAll(/.*"shown_as":"layer".*\n/g, ""));
  await watch("t", async (page) => {
    await page.keyboard.press("End");
    assert.doesNotMatch(await page.textContent("#geometry-key"), /Voronoi/);
  });
  run("pointer-jumping", "--n", "301");
  await watch("t", async (page) =>
    assert.match(await page.textContent("#picture"), /at most 300 nodes/),
  );
});

await test("Cole's pipeline works on several levels at once", async () => {
  const { steps, result } = run("cole-sort", "--n", "32");
  await watch("t", async (page) => {
    const filled = async () => {
      const cells = await page.locator("#picture .heat").allTextContents();
      assert.equal(cells.length, 6 * 32);
      return [0, 1, 2, 3, 4, 5].map((row) =>
        cells.slice(32 * row, 32 * row + 32).filter((cell) => cell !== ""),
      );
    };
    const stages = steps.filter(
      ({ label }, i) => label === "show a level" && steps[i + 1].label !== label,
    );
    await goTo(page, lastTickOf(stages.at(-5)));
    assert.deepEqual(
      (await filled()).map((row) => row.length),
      [2, 16, 32, 32, 32, 32],
    );
    await goTo(page, lastTickOf(stages.at(-1)));
    assert.deepEqual((await filled())[0].map(Number), result);
  });
});

await test("a matrix stands in its rows and columns", async () => {
  run("matrix-product", "--values", "1 2; 3 4", "--values", "5; 6");
  await watch("t", async (page) => {
    const rows = await page.locator('.array[data-name="left"] tr').allInnerTexts();
    assert.deepEqual(rows.slice(1), ["0\t1\t2", "1\t3\t4"]);
  });
});

await test("groups run side by side, and a click follows one", async () => {
  const { steps, result, cost } = run("quicksort", "--n", "16");
  const during = (tick) => steps.filter((step) => step.tick <= tick && tick <= lastTickOf(step));
  const { tick } = steps.find((step) => during(step.tick).length > 1);
  const [first, ...others] = during(tick);
  await watch("t", async (page) => {
    await goTo(page, tick);
    assert.match(await page.textContent("#now-step"), new RegExp(`^Step ${first.step}:`));
    assert.match(
      await page.textContent("#now-detail"),
      /beside 1 other step.*group 0 of “sort both sides”/,
    );
    const { height } = await page.locator("#grid").boundingBox();
    await page.click("#grid", { position: { x: 100, y: height - 4 } });
    await goTo(page, tick);
    assert.match(await page.textContent("#now-step"), new RegExp(`^Step ${others.at(-1).step}:`));
    await page.keyboard.press("End");
    assert.equal(await tickOf(page), cost.time);
    assert.deepEqual((await cellsOf(page, "keys").allTextContents()).map(Number), result);
  });
});

await test("the jump to a conflict between groups shows both accesses", async () => {
  const write = (processor, tick) => ({
    step: 0,
    tick,
    processor,
    task: -1,
    op: "write",
    array: "a",
    index: 0,
    value: processor,
  });
  const conflict = {
    kind: "write-write",
    step: 0,
    label: "control code",
    source: "",
    array: "a",
    index: 0,
    processors: [0, 1],
    tasks: [-1, -1],
    operations: ["write", "write"],
    values: [0, 1],
    fork: { label: "halves", source: "a.cpp:3", groups: [0, 1], steps: [0, 0] },
  };
  const records = [
    { format: "lockstep-trace", version: 2, model: "crew", processors: 2 },
    { type: "array", name: "a", size: 1, loaded: false },
    { type: "fork", label: "halves", source: "a.cpp:3", groups: 2, tick: 0 },
    { type: "group", first: 0, processors: 1, tick: 0 },
    write(0, 1),
    write(0, 2),
    { type: "group-end", tick: 3 },
    { type: "group", first: 1, processors: 1, tick: 0 },
    write(1, 1),
    { type: "conflict", conflict },
    { type: "end", status: "conflict", time: 2, work: 5, steps: 0, memory: 1, accesses: 3 },
  ];
  writeFileSync(join(folder, "t"), records.map((one) => JSON.stringify(one)).join("\n"));
  await watch(
    "t",
    async (page) => {
      assert.match(
        await page.textContent("#conflict-text"),
        /group 0 and .* group 1 both write a\[0\] before the join of “halves”/,
      );
      await page.click("#to-conflict");
      assert.equal(await tickOf(page), 2);
      assert.equal(await page.locator("#history .culprit").count(), 2);
    },
    { options: ["--check"] },
  );
});

for (const program of ["prefix-sum", "list-ranking", "connected-components", "quicksort"]) {
  await test(`${program} shows 16 processors and the array in use on a projector`, async () => {
    const { steps } = run(program, "--n", "16");
    await watch("t", async (page) => {
      await page.setViewportSize({ width: 1024, height: 768 });
      for (const step of steps.filter((_, i) => i % Math.ceil(steps.length / 12) === 0)) {
        await goTo(page, lastTickOf(step));
        const hidden = await page.evaluate(() => {
          const frame = document.getElementById("arrays").getBoundingClientRect();
          const boxes = [...document.querySelectorAll("#arrays td.write")].map((cell) =>
            cell.getBoundingClientRect(),
          );
          const isSeen = ({ top, bottom }) => top >= frame.top && bottom <= frame.bottom;
          return (boxes.length > 0 && !boxes.some(isSeen)) || frame.bottom > innerHeight;
        });
        assert.equal(hidden, false, step.label);
      }
      assert.ok(Number(await page.getAttribute("#grid", "data-rows")) >= 16);
    });
  });
}

await test("quicksort's keys stay in view throughout", async () => {
  const { steps } = run("quicksort", "--n", "16");
  await onProjector("t", async (page) => {
    for (const tick of new Set(steps.map((step) => step.tick))) {
      await goTo(page, tick);
      assert.deepEqual(
        await inView(page, '[data-name="keys"] td'),
        Array(16).fill(true),
        `${tick}`,
      );
    }
  });
});

await test("a list has its arrows from the start, and sixteen structs fit in a row", async () => {
  run("list-ranking", "--n", "16");
  await onProjector("t", async (page) => {
    assert.equal((await pairsOf(page, "arrow")).length, 15);
    await goTo(page, 1);
    const cells = '[data-name="own jumps"] .cells:only-of-type td';
    assert.deepEqual(await inView(page, cells), Array(32).fill(true));
    const isCut = (all) => all.some((cell) => cell.scrollWidth > cell.clientWidth);
    assert.equal(await page.locator(cells).evaluateAll(isCut), false);
  });
  run("list-ranking", "--n", "64");
  await onProjector("t", async (page) => {
    assert.equal((await pairsOf(page, "arrow")).length, 63);
    assert.equal(await page.locator("#picture .node text").count(), 64);
  });
});

await test("both culprits of a conflict are named and in view", async () => {
  const words = ["run", "racy-histogram", "--n", "16", "--processors", "2", "--trace", "t"];
  assert.throws(() => lockstep(...words), { status: 1 });
  const { conflict } = lockstep("trace", "t");
  await onProjector("t", async (page) => {
    const banner = await page.textContent("#conflict-text");
    for (const party of [0, 1]) {
      const name = `processor ${conflict.processors[party]} (task ${conflict.tasks[party]})`;
      assert.ok(banner.includes(name), banner);
    }
    // Too low for the whole history.
    await page.addStyleTag({ content: "#history { max-height: 50px }" });
    await page.keyboard.press("c");
    assert.deepEqual(await inView(page, "#history .culprit"), [true, true]);
  });
});

await browser.close();
rmSync(folder, { recursive: true });
