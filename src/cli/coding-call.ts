// What `encode` and `compare` share.

import { OptionError } from '../encoder/coding-tools.js';
import type { MvVideoEncoderConfig } from '../encoder/encoder-types.js';
import { codingOf, settingsOf } from '../encoder/settings.js';
import { hasSmallTiles } from '../encoder/syntax/profile-writer.js';
import { configFor } from '../lab/clip-encoder.js';
import type { Clip } from '../lab/clip.js';
import { openClip } from '../lab/open-clip.js';
import type { Call } from './arguments.js';
import { inputOf } from './input.js';
import { tell, UsageError, Warnings } from './report.js';

const TERMINAL_MILLISECONDS = 250;
const LOG_MILLISECONDS = 5000;

/** Checks the options, then opens the clip for `work`. Options that are refused make a wrong call. */
export async function withClip(
  call: Call,
  work: (clip: Clip, config: MvVideoEncoderConfig) => Promise<void>,
): Promise<void> {
  let clip: Clip | undefined;
  try {
    codingOf(call.coding);
    const { frames, opening, threads } = call;
    const { add: warning, stalled } = new Warnings();
    clip = await openClip(await inputOf(call.file), { ...opening, frames, threads, warning, stalled });
    const config = configFor(clip, call.coding);
    // The first frame gives the chroma format, and 4:4:4 suits every size.
    if (hasSmallTiles(settingsOf({ ...config, chromaFormat: '4:4:4' }))) {
      tell("warning: The tiles are smaller than the profile's 256x64, so a hardware decoder may refuse the stream.");
    }
    await work(clip, config);
  } catch (error) {
    const cause = error instanceof Error && error.cause instanceof OptionError ? error.cause : error;
    throw cause instanceof OptionError ? new UsageError(cause.message) : error;
  } finally {
    clip?.close();
  }
}

/** Rewrites one line on a terminal, and elsewhere adds a line now and then. */
export function progressOf({ frameCount }: Clip): (frames: number) => void {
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
    const text = `frame ${Math.ceil(frames)}${isCounted ? ` of ${frameCount}` : ''}${shown < 0 ? '' : `, ${pace}`}`;
    shown = now;
    if (isTTY) process.stderr.write(`\r\x1b[K${text}`);
    else tell(text);
  };
}
