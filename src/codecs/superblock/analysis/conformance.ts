import { unlessDamaged } from '../../plain-track.js';
import type { CodedFrame } from '../coded-frame.js';
import { slotsIn } from '../coded-frame.js';
import type { FrameParser } from '../frame-codec.js';

export function samplesOf({ format }: CodedFrame): number {
  return format.codedWidth * format.codedHeight;
}

/** Gives a function that takes each chunk, and gives the frames that it decodes and those that it shows. */
export function frameFollower<Coded extends CodedFrame>(
  parser: FrameParser<Coded>,
): (data: Uint8Array) => Record<'decoded' | 'shown', Coded[]> {
  const slots: (Coded | undefined)[] = [];
  return (data) => {
    const [decoded, shown]: Coded[][] = [[], []];
    for (const frame of unlessDamaged(() => parser.parse(data)) ?? []) {
      const coded = frame.kind === 'coded' ? frame : slots[frame.slot];
      if (coded && frame.isShown) shown.push(coded);
      if (frame.kind !== 'coded') continue;
      decoded.push(frame);
      for (const slot of slotsIn(frame.refreshedSlots)) slots[slot] = frame;
    }
    return { decoded, shown };
  };
}

export function sumOver<Frame>(frames: Frame[], amountOf: (frame: Frame) => number): number {
  return frames.reduce((sum, frame) => sum + amountOf(frame), 0);
}

/** The codec strings of both have the profile, the level and the depth in a row. AV1's level ends with its tier. */
export function understates(claimed: string, actual: string): boolean {
  const [ours, theirs] = [actual, claimed].map((codecString) => {
    const [, profile, level = '', depth] = codecString.toUpperCase().split('.');
    return [Number(profile), parseInt(level, 10), Number(level.endsWith('H')), Number(depth)];
  });
  return !theirs.some(Number.isNaN) && ours.some((value, at) => value > theirs[at]);
}
