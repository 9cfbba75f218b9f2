// Where syntax elements lie. The parsers count in unescaped data, and the tree in the unit as it is in the stream.

import { toHex } from '../../base/bytes.js';
import type { SyntaxNode } from '../syntax-node.js';

/** It holds the headers of any ordinary unit. */
const MAX_HEX_BYTES = 4096;
const ESCAPE = 'emulation_prevention_three_byte';

/** For elements that follow each other from `first` on. */
export function backToBack(nodes: SyntaxNode[], first: number): SyntaxNode[] {
  let next = first;
  return nodes.map((node) => {
    const start = next;
    next += node.bits ?? 0;
    return { ...node, start };
  });
}

export function shifted(nodes: SyntaxNode[], bits: number): SyntaxNode[] {
  return nodes.map((node) => ({
    ...node,
    ...(node.start !== undefined && { start: node.start + bits }),
    ...(node.end !== undefined && { end: node.end + bits }),
    ...(node.children && { children: shifted(node.children, bits) }),
  }));
}

/** Gives a unit its bytes, and all within it their places among those. `removed` are those that escape. */
export function placed(unit: SyntaxNode, bytes: Uint8Array, removed: number[] = []): SyntaxNode {
  const place = (node: SyntaxNode): SyntaxNode => {
    const children = node.children?.map(place);
    const { start, bits = 0, end = (start ?? 0) + bits } = node;
    if (start === undefined) return children ? { ...node, ...spanOf(children), children } : node;
    const first = escapedBit(start, removed);
    const span = { start: first, end: end > start ? escapedBit(end - 1, removed) + 1 : first };
    return { ...node, ...span, ...(children && { children }) };
  };
  const escapes = removed.filter((byte) => byte < MAX_HEX_BYTES);
  const bits = 8 * bytes.length;
  return {
    ...unit,
    bits,
    start: 0,
    end: bits,
    hex: toHex(bytes.subarray(0, MAX_HEX_BYTES)),
    escapes,
    children: [...(unit.children ?? []).map(place), ...escapeNodes(removed.length, escapes)],
  };
}

function escapedBit(bit: number, removed: number[]): number {
  let count = 0;
  while (count < removed.length && removed[count] - count <= bit / 8) count++;
  return bit + 8 * count;
}

function spanOf(nodes: SyntaxNode[]): Pick<SyntaxNode, 'start' | 'end'> {
  const start = nodes.find((node) => node.start !== undefined)?.start;
  return start === undefined ? {} : { start, end: nodes.reduce((last, { end = 0 }) => Math.max(last, end), start) };
}

function escapeNodes(count: number, shown: number[]): SyntaxNode[] {
  const children = shown.map((byte, i) => ({
    name: `${ESCAPE}[${i}]`,
    value: 3,
    bits: 8,
    start: 8 * byte,
    end: 8 * byte + 8,
  }));
  return count > 0 ? [{ name: ESCAPE, note: `${count} in all`, bits: 8 * count, children }] : [];
}
