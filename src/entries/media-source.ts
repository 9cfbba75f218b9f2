// `mv-video/media-source`. Importing it defines <mv-video>, and gives it Media Source Extensions.

import './element.js';
import { install } from '../media-source/install.js';

export { registerTech } from '../media-source/video-js.js';
export type { VideoJs } from '../media-source/video-js.js';

install();
