// The one list of matchers. Each has a file of its own.

import { toHaveHealthyPlayback } from './healthy-playback.js';

/** For Playwright's `expect.extend`. Each takes a locator of an `<mv-video>` or a `<video>`. */
export const matchers = {
  /** Watches the video play, and fails on stalls, frozen pictures and dropped pictures. */
  toHaveHealthyPlayback,
};
