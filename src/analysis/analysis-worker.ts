// Reads one source a second time, on a thread of its own, so that a slow picture here never holds up playback.

import { AnalysisSession } from './analysis-session.js';
import type { AnalysisCommand } from './protocol.js';

const session = new AnalysisSession((report) => postMessage(report));
addEventListener('message', ({ data }: MessageEvent<AnalysisCommand>) => session.obey(data));
