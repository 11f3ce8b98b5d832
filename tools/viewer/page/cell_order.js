// Accesses in order of cell and then of time, so that a binary search finds those of one cell.

/** @import { Cell, Columns } from "./trace.js" */

/**
 * The first of 0 to `count` − 1 at which `holds` turns true, or `count`.
 * @param {number} count
 * @param {(position: number) => boolean} holds
 */
export function firstWhere(count, holds) {
  let low = 0;
  for (let high = count; low < high;) {
    const middle = Math.floor((low + high) / 2);
    if (holds(middle)) high = middle;
    else low = middle + 1;
  }
  return low;
}

/**
 * A stable counting sort. `starts` tells where the items of each digit begin.
 * @param {Int32Array} items
 * @param {number} digits
 * @param {(item: number) => number} digitOf
 */
function sortByDigit(items, digits, digitOf) {
  const starts = new Int32Array(digits + 1);
  for (let i = 0; i < items.length; i++) starts[digitOf(items[i]) + 1]++;
  for (let digit = 0; digit < digits; digit++) starts[digit + 1] += starts[digit];
  const next = starts.slice();
  const sorted = new Int32Array(items.length);
  for (let i = 0; i < items.length; i++) sorted[next[digitOf(items[i])]++] = items[i];
  return { sorted, starts };
}

export class CellOrder {
  /**
   * @param {Int32Array} accesses In order of time.
   * @param {Columns} columns
   * @param {number} arrayCount
   */
  constructor(accesses, { array, index }, arrayCount) {
    const byLow = sortByDigit(accesses, 2 ** 16, (access) => index[access] & 0xffff).sorted;
    const byIndex = sortByDigit(byLow, 2 ** 16, (access) => index[access] >>> 16).sorted;
    const { sorted, starts } = sortByDigit(byIndex, arrayCount, (access) => array[access]);
    this.sorted = sorted;
    this.starts = starts;
    this.indices = index;
  }

  /** @param {number} array */
  ofArray(array) {
    return this.sorted.subarray(this.starts[array], this.starts[array + 1]);
  }

  /** @param {Cell} cell */
  ofCell({ array, index }) {
    const { sorted, starts, indices } = this;
    const first = starts[array];
    const from = (/** @type {number} */ least) =>
      first + firstWhere(starts[array + 1] - first, (i) => indices[sorted[first + i]] >= least);
    return sorted.subarray(from(index), from(index + 1));
  }
}
