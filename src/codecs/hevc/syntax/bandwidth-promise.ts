// What a stream promises about its small parts, in a user-data SEI (docs/extension.md, "The bandwidth promise").

import type { Part } from '../../../blocks/block-data.js';
import type { Size, Vector } from '../../../blocks/explanation.js';
import type { BitReader } from '../../../engine/bit-reader.js';

// By the values of their syntax elements.
export const PROMISE_METHODS = ['round', 'forbid'] as const;
export const BANDWIDTH_RULES = ['both-fractional', 'any-fractional', 'all'] as const;

export interface BandwidthPromise {
  method: (typeof PROMISE_METHODS)[number];
  rule: (typeof BANDWIDTH_RULES)[number];
  /** The largest parts that it is about. */
  biSize: Size;
  uniSize: Size | null;
}

const LARGEST_SIDE = 64;

/** What follows the UUID. Throws `damaged-stream`. */
export function readPromise(reader: BitReader): BandwidthPromise {
  const readSize = (name: string): Size => ({
    width: reader.u(`${name}_width`, 8, LARGEST_SIDE),
    height: reader.u(`${name}_height`, 8, LARGEST_SIDE),
  });
  const method = PROMISE_METHODS[reader.u('bandwidth_method_idc', 8, PROMISE_METHODS.length - 1)];
  const rule = BANDWIDTH_RULES[reader.u('bandwidth_rule_idc', 8, BANDWIDTH_RULES.length - 1)];
  const [biSize, uniSize] = [readSize('bandwidth_bi'), readSize('bandwidth_uni')];
  return { method, rule, biSize, uniSize: uniSize.width > 0 ? uniSize : null };
}

export function fitsIn({ width, height }: Size, limit: Size | null): boolean {
  return limit !== null && width <= limit.width && height <= limit.height;
}

export function breaksPromise(
  part: Part,
  { method, rule, biSize, uniSize }: BandwidthPromise,
  chromaShift: { x: number; y: number },
): boolean {
  const { l0, l1 } = part;
  const fractions = ([x, y]: Vector): boolean[] => [x % (4 << chromaShift.x) !== 0, y % (4 << chromaShift.y) !== 0];
  if (!l0 || !l1) {
    const motion = l0 ?? l1;
    return motion ? fitsIn(part, uniSize) && fractions(motion.mv).every(Boolean) : false;
  }
  if (!fitsIn(part, biSize)) return false;
  if (rule === 'all' && method === 'forbid') return true;
  const components = [...fractions(l0.mv), ...fractions(l1.mv)];
  return rule === 'both-fractional' ? components.every(Boolean) : components.some(Boolean);
}
