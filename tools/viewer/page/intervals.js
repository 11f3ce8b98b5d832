// The rank intervals of one node as upright bars: as found, and narrowed for each of the two ends.
import { beginDrawing, fitText, palette, roundStride } from "./dom.js";
import { rankIntervals } from "./tree.js";

/** @import { Episode } from "./memory.js" */

const charts = [
  { title: "Rank intervals", array: "rank intervals" },
  { title: "Narrowed for first points", array: "narrowed for first" },
  { title: "Narrowed for last points", array: "narrowed for last" },
];

/**
 * @param {HTMLCanvasElement} canvas
 * @param {Episode} episode
 * @param {number} node
 * @param {(curve: number) => string} nameOf
 * @param {string} colour
 */
export function drawIntervals(canvas, episode, node, nameOf, colour) {
  const { pen, width, height } = beginDrawing(canvas);
  const intervals = rankIntervals(episode, node);
  pen.fillStyle = palette.faint;
  if (intervals.length === 0) {
    const note = episode.has("rank intervals")
      ? "This node has no rank intervals."
      : "Step 3.1 finds the rank intervals.";
    canvas.ariaLabel = canvas.title = note;
    return fitText(pen, note, 0, 14, width);
  }
  const lowest = intervals.reduce((least, { low }) => Math.min(least, low), Infinity);
  const highest = intervals.reduce((most, { high }) => Math.max(most, high), 0);
  const [left, top, bottom] = [34, 20, height - 15];
  const rankHeight = (bottom - top) / Math.max(highest - lowest + 1, 3);
  const yOf = (/** @type {number} */ rank) => bottom - (rank - lowest + 0.5) * rankHeight;
  const shown = charts.filter(({ array }) => episode.finished.has(array));
  const chartWidth = (width - left) / shown.length;
  const pitch = Math.min((chartWidth - 16) / intervals.length, 60);
  const barWidth = Math.min(pitch * 0.6, 12);

  pen.fillText("rank", 0, 9);
  const stride = roundStride(11 / rankHeight);
  for (let rank = Math.ceil(lowest / stride) * stride; rank <= highest; rank += stride) {
    pen.fillStyle = palette.faint;
    pen.fillText(String(rank), 6, yOf(rank));
    pen.fillStyle = palette.rule;
    shown.forEach((_, i) => pen.fillRect(left + i * chartWidth, yOf(rank), chartWidth - 16, 1));
  }
  const descriptions = shown.map(({ title, array }, i) => {
    const ready = episode.has(array);
    const parts = episode.known(array).filter((part) => part.tree === node);
    pen.fillStyle = ready ? palette.ink : "#aab2bd";
    pen.textAlign = "left";
    fitText(pen, title, left + i * chartWidth, 9, chartWidth - 8);
    if (!ready) return "";
    pen.textAlign = "center";
    const kept = intervals.flatMap((whole, position) => {
      const x = left + i * chartWidth + (position + 0.5) * pitch;
      /** @type {(interval: {low: number, high: number}) => [number, number, number, number]} */
      const bar = ({ low, high }) => [
        x - barWidth / 2,
        yOf(high) - rankHeight * 0.4,
        barWidth,
        (high - low + 0.8) * rankHeight,
      ];
      const own = parts.filter(({ blue, piece }) => blue === whole.blue && piece === whole.piece);
      pen.strokeStyle = pen.fillStyle = colour;
      pen.setLineDash([2, 2]);
      const [barLeft, barTop, , barHeight] = bar(whole);
      pen.strokeRect(barLeft + 0.5, barTop + 0.5, barWidth - 1, barHeight - 1);
      for (const part of own) pen.fillRect(...bar(part));
      pen.fillStyle = palette.ink;
      if (pitch >= 18) pen.fillText(nameOf(whole.blue), x, height - 7);
      pen.fillStyle = "#fff";
      if (i === 0 && whole.reference !== undefined) {
        pen.fillRect(x - barWidth / 4, yOf(whole.reference) - 2, barWidth / 2, 4);
      }
      return own.map(({ low, high }) => `${nameOf(whole.blue)} [${low}, ${high}]`);
    });
    return `${title}: ${kept.join(", ")}.`;
  });
  canvas.ariaLabel = descriptions.join(" ").trim();
  canvas.title = `${canvas.ariaLabel}\nA white mark is the reference rank; a dashed part is removed.`;
}
