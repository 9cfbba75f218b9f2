// The script of a pool thread in a browser.
import { runThread } from './thread-loop.js';
import type { ThreadSetup } from './thread-loop.js';

addEventListener('message', ({ data }: MessageEvent<ThreadSetup>) => runThread(data, () => postMessage(null)));
