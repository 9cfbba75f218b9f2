// What `encode` and `compare` share.

import { isExperimental, OptionError } from '../codec/encoder/coding-tools.js';
import type { MvVideoEncoderConfig } from '../codec/encoder/encoder-types.js';
import { codingOf } from '../codec/encoder/settings.js';
import { configFor } from '../lab/clip-encoder.js';
import type { Clip } from '../lab/clip.js';
import { openClip } from '../lab/open-clip.js';
import type { Call } from './arguments.js';
import { inputOf } from './input.js';
import { tell, UsageError, Warnings } from './report.js';

const TERMINAL_MILLISECONDS = 250;
const LOG_MILLISECONDS = 5000;
/** A.3.2 */
const MIN_TILE = { width: 256, height: 64 };

/** Checks the options, then opens the clip for `work`. Options that are refused make a wrong call. */
export async function withClip(
  call: Call,
  work: (clip: Clip, config: MvVideoEncoderConfig) => Promise<void>,
): Promise<void> {
  let clip: Clip | undefined;
  try {
    const { tools } = codingOf(call.coding);
    const { tiles } = tools;
    const { frames, frameRate, threads } = call;
    clip = await openClip(await inputOf(call.file), { frames, frameRate, threads, warning: new Warnings().add });
    await work(clip, configFor(clip, call.coding));
    const isNarrow = clip.width < tiles.width * MIN_TILE.width || clip.height < tiles.height * MIN_TILE.height;
    if (tiles.width * tiles.height > 1 && isNarrow && !isExperimental(tools)) {
      tell("warning: The tiles are smaller than the profile's 256x64, so a hardware decoder may refuse the stream.");
    }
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
