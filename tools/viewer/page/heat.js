// A matrix as a picture, in which a greater number has a deeper colour.
import { svgElement } from "./dom.js";
import { briefText } from "./values.js";

export const mostHeatCells = 4096;

/**
 * @param {unknown[]} values
 * @param {number} columns
 * @param {Map<number, string>} touched "read", "write" or "lost", by position.
 * @param {{width: number, height: number}} room
 */
export function heatCells(values, columns, touched, room) {
  const numbers = [...new Set(values.filter((value) => typeof value === "number"))].sort(
    (a, b) => a - b,
  );
  const shares = new Map(numbers.map((number, i) => [number, i / Math.max(numbers.length - 1, 1)]));
  const width = Math.min(room.width / columns, 48);
  const height = Math.min(room.height / Math.ceil(values.length / columns), 40);
  return values.map((value, i) => {
    const middle = `${((i % columns) + 0.5) * width} ${(Math.floor(i / columns) + 0.5) * height}`;
    const cell = svgElement("g", {
      class: `heat ${touched.get(i) ?? ""}`,
      transform: `translate(${middle})`,
    });
    const box = svgElement("rect", {
      x: 0.5 - width / 2,
      y: 0.5 - height / 2,
      width: width - 1,
      height: height - 1,
    });
    const share = typeof value === "number" ? shares.get(value) : undefined;
    if (share !== undefined) box.style.fill = `hsl(${55 + 165 * share} 70% ${88 - 20 * share}%)`;
    cell.append(box);
    if (value === undefined) return cell;
    const text = briefText(JSON.stringify(value));
    const length = 6.5 * text.length;
    const isUpright = width < 20 && height > width;
    if (Math.min(width, height) >= 10 && length <= (isUpright ? height : width)) {
      cell.append(svgElement("text", { transform: isUpright ? "rotate(-90)" : "rotate(0)" }, text));
    }
    return cell;
  });
}
