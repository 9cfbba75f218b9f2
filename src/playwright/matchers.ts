// The one list of matchers. Each has a file of its own.

import { toHaveHealthyPlayback } from './healthy-playback.js';
import { toMatchQuality } from './quality.js';

/** For Playwright's `expect.extend`. Each takes a locator of an `<mv-video>` or a `<video>`. */
export const matchers = {
  /** Watches the video play, and fails on stalls, frozen pictures and dropped pictures. */
  toHaveHealthyPlayback,
  /** Measures a video, which may also be a file, against a reference, and attaches the worst picture of both. */
  toMatchQuality,
};
