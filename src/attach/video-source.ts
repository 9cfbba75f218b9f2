// Where the bytes behind a page's own `<video>` can be had, or why they cannot.

import { MvVideoError } from '../base/errors.js';
import { notRecorded } from './footage.js';
import type { ParserSource } from './parser.js';
import type { Recorder } from './recorded-events.js';

/** Call once the element has its metadata. Rejects with an explanation. */
export async function parserSourceOf(video: HTMLVideoElement, recorder: Recorder): Promise<ParserSource> {
  const { srcObject, currentSrc, crossOrigin } = video;
  const credentials = crossOrigin === 'use-credentials' ? 'include' : 'same-origin';
  const known = recorder.sourceOf(video);
  if (known) return known instanceof Blob ? { file: known, credentials } : { recording: known };
  if (srcObject)
    throw 'getTracks' in srcObject ? streamError() : 'sourceBuffers' in srcObject ? lateError() : workerError();
  if (!currentSrc.startsWith('blob:')) return { file: currentSrc, credentials };
  // The URL of a Media Source cannot be fetched, and neither can one that is revoked.
  const response = await fetch(currentSrc).catch(() => Promise.reject(lateError()));
  await response.body?.cancel();
  return { file: currentSrc, credentials };
}

export function drmError(): MvVideoError {
  const problem = 'This video is protected by DRM: its pictures are encrypted, and only the browser can read them';
  return new MvVideoError('unsupported-codec', `${problem}. Play a copy without encryption.`);
}

function lateError(): MvVideoError {
  return notRecorded(
    'mv-video/attach was imported too late to see the data of this video. Import it before the player starts, and reload the page.',
  );
}

export function workerError(): MvVideoError {
  return notRecorded(
    "The player feeds this video from a worker, where mv-video cannot see its data. Turn the player's Media Source in workers off.",
  );
}

export function streamError(): MvVideoError {
  return notRecorded('This video shows a MediaStream, whose pictures come decoded already. It has no blocks to show.');
}
