// Compares what `mv-video info --json` says with what a manifest's row states.
import type { Info } from '../../../src/cli/info-text.js';

export interface StatedFacts {
  frames?: number;
  width?: number;
  height?: number;
  pixelAspectRatio?: number;
  /** In microseconds, like the step from one picture to the next. */
  duration?: number;
  timestampStep?: number;
}

export function differencesFrom(stated: StatedFacts, { video, duration, pictures }: Info): string[] {
  const { frameCount: frames, width, height, pixelAspectRatio } = video;
  const found = { frames, width, height, pixelAspectRatio, duration };
  const differences = (Object.keys(found) as (keyof typeof found)[])
    .filter((name) => stated[name] !== undefined && stated[name] !== found[name])
    .map((name) => `${name} is ${found[name]}, not ${stated[name]}`);
  const { timestampStep: step } = stated;
  const misplaced = step && pictures.find(({ index, timestamp }) => timestamp !== index * step);
  return misplaced ? [...differences, `picture ${misplaced.index} is at ${misplaced.timestamp}`] : differences;
}
