// From what a user asks to compare to the options of both sides.

import { listed } from '../base/wording.js';
import { OptionError, parseTools } from '../encoder/coding-tools.js';
import { codingOf } from '../encoder/settings.js';
import type { CodingOptions } from '../encoder/settings.js';
import { FAMILIES, familyNamed } from './families.js';

export const SIDES = ['anchor', 'test'] as const;
export type Side = (typeof SIDES)[number];

/** `tools` are switched on for the test side alone. */
export interface Question extends Omit<CodingOptions, 'qp'> {
  /** Switches for both sides, unless a tool replaces one. */
  anchor?: readonly string[];
  /** The name of a family, which brings its own anchor and tools. */
  family?: string;
}

export interface Plan {
  family?: string;
  /** What sets the test side apart. */
  tools: readonly string[];
  /** All tools of each side, and its picture structure. */
  sides: Record<Side, CodingOptions & { tools: string[] }>;
}

export function nameOf(option: string): string {
  return option.split('=')[0];
}

/** Throws an `OptionError`. */
export function planOf(question: Question): Plan {
  const { anchor, tools } = switchesOf(question);
  const replaced = new Set(tools.map(nameOf));
  const test = [...anchor.filter((option) => !replaced.has(nameOf(option))), ...tools];
  const { references, keyInterval } = question;
  const bFrames = question.bFrames ?? sharedBFrames(anchor, test);
  const dropsBFrames = (side: string[]): boolean => parseTools(side).bFrames === 'off';
  const sideOf = (own: string[], other: string[]): Plan['sides'][Side] => {
    const options = {
      tools: own,
      bFrames: dropsBFrames(own) && !dropsBFrames(other) ? 0 : bFrames,
      references,
      keyInterval,
      fields: question.fields,
    };
    codingOf(options);
    return options;
  };
  return { family: question.family, tools, sides: { anchor: sideOf(anchor, test), test: sideOf(test, anchor) } };
}

function switchesOf({ family: name, anchor = [], tools = [] }: Question): Record<'anchor' | 'tools', string[]> {
  if (name === undefined) return { anchor: [...anchor], tools: [...tools] };
  const family = familyNamed(name);
  if (!family) {
    const names = FAMILIES.map((known) => known.name);
    throw new OptionError(`"${name}" is not a family; there are ${listed(names, 'and')}.`);
  }
  const own = [...family.anchor, ...family.tools];
  const clash = tools[0] ?? anchor.find((option) => own.map(nameOf).includes(nameOf(option)));
  if (clash !== undefined) {
    throw new OptionError(
      `${clash} conflicts with the family ${name}, which runs ${family.tools.join(' ')} ` +
        `against ${family.anchor.join(' ')}. To vary that, name the anchor and the tools yourself.`,
    );
  }
  return { anchor: [...family.anchor, ...anchor], tools: family.tools };
}

/** Both sides get one structure, or its effect would be taken for the tools'. Only `b-frames=off` may differ. */
function sharedBFrames(anchor: string[], test: string[]): number {
  const wanted = [anchor, test]
    .filter((tools) => parseTools(tools).bFrames !== 'off')
    .map((tools) => codingOf({ tools }).bFrames);
  // Where one side acts in P pictures and the other in B pictures, they get some of each.
  if (wanted.includes(0) && wanted.length > 1 && [anchor, test].some(needsBFrames)) return 1;
  return wanted.length > 0 ? Math.min(...wanted) : 0;
}

function needsBFrames(tools: string[]): boolean {
  try {
    codingOf({ tools, bFrames: 0 });
    return false;
  } catch {
    return true;
  }
}
