// What `encode` and `compare` share.

import { OptionError } from '../encoder/coding-tools.js';
import type { MvVideoEncoderConfig } from '../encoder/encoder-types.js';
import { codingOf } from '../encoder/settings.js';
import { hasSmallTiles } from '../encoder/syntax/profile-writer.js';
import { configFor, draftSettingsOf } from '../lab/clip-encoder.js';
import type { Clip } from '../clips/clip.js';
import { openClip } from '../clips/open-clip.js';
import type { Call } from './arguments.js';
import { inputOf } from './input.js';
import { tell, UsageError, Warnings } from './report.js';

const TERMINAL_MILLISECONDS = 250;
const LOG_MILLISECONDS = 5000;

/** Checks the options, then opens the clip for `work`. */
export function withClip(call: Call, work: (clip: Clip, config: MvVideoEncoderConfig) => Promise<void>): Promise<void> {
  return refusingOptions(async () => {
    codingOf(call.coding);
    const clip = await clipOf(call);
    try {
      const config = configFor(clip, call.coding);
      checkConfigs([config]);
      await work(clip, config);
    } finally {
      clip.close();
    }
  });
}

/** Options that `work` refuses make a wrong call. */
export async function refusingOptions<Result>(work: () => Promise<Result>): Promise<Result> {
  try {
    return await work();
  } catch (error) {
    const cause = error instanceof Error && error.cause instanceof OptionError ? error.cause : error;
    throw cause instanceof OptionError ? new UsageError(cause.message) : error;
  }
}

export async function clipOf({ file, frames, opening, threads }: Call, warnings = new Warnings()): Promise<Clip> {
  const { add: warning, stalled } = warnings;
  return openClip(await inputOf(file), { ...opening, frames, threads, warning, stalled });
}

export function checkConfigs(configs: MvVideoEncoderConfig[]): void {
  if (configs.map(draftSettingsOf).some(hasSmallTiles)) {
    tell("warning: The tiles are smaller than the profile's 256x64, so a hardware decoder may refuse the stream.");
  }
}

/** Rewrites one line on a terminal, and elsewhere adds a line now and then. */
export function progressOf({ frameCount }: Clip, prefix = ''): (frames: number) => void {
  const { isTTY } = process.stderr;
  const start = performance.now();
  let shown = -Infinity;
  return (frames) => {
    const now = performance.now();
    if (now - shown < (isTTY ? TERMINAL_MILLISECONDS : LOG_MILLISECONDS)) return;
    const rate = (1000 * frames) / (now - start);
    const isCounted = frameCount !== undefined && frames <= frameCount;
    const pace = isCounted ? `${Math.ceil((frameCount - frames) / rate)} s left` : `${rate.toFixed(1)} a second`;
    // The first picture says little about the pace.
    const text = `${prefix}frame ${Math.ceil(frames)}${isCounted ? ` of ${frameCount}` : ''}${shown < 0 ? '' : `, ${pace}`}`;
    shown = now;
    if (isTTY) process.stderr.write(`\r\x1b[K${text}`);
    else tell(text);
  };
}
