// Reads one source a second time, on a thread of its own, so that a slow picture here never holds up playback.

import { postNews, serve } from '../base/workers.js';
import { AnalysisSession } from './analysis-session.js';

serve(new AnalysisSession(postNews));
