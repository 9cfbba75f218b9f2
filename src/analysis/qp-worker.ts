// Parses some of a long track's groups of pictures for the analysis worker.

import { serve } from '../base/workers.js';
import { QpMeter } from './qp-meter.js';

serve(new QpMeter());
