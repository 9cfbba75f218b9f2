// A stream of VP9 does not name its level. Only its container may.

import { twoDigits } from '../../../base/wording.js';
import { LEVELS } from './level-table.js';

export type LevelRow = (typeof LEVELS)[number];

const numberOf = ([major, minor]: LevelRow): number => 10 * major + minor;

export function statedLevelOf(codecString: string | undefined): LevelRow | undefined {
  return LEVELS.find((row) => numberOf(row) === Number(codecString?.split('.')[2]));
}

/** As codec strings count: the lowest level with room for pictures of this size. */
export function lowestLevelFor(width: number, height: number): number {
  const fitting = LEVELS.find(([, , , samples, side]) => width * height <= samples && Math.max(width, height) <= side);
  return numberOf(fitting ?? LEVELS[LEVELS.length - 1]);
}

export function codecStringOf(profile: number, level: number, bitDepth: number): string {
  return `vp09.${[profile, level, bitDepth].map(twoDigits).join('.')}`;
}
