// The little that we read of VP8 (RFC 6386, 9.1).

import { plainTrackReader } from '../../plain-track.js';
import type { TrackReader } from '../../video-coding.js';
import { parseVpcc } from '../../vp9/track/vpcc.js';

const INTER_FRAME = 0x01;
const SHOW_FRAME = 0x10;

export const trackReader: TrackReader = plainTrackReader({
  isKey: ([tag]) => (tag & INTER_FRAME) === 0,
  cutter: () => (data) => (data[0] & SHOW_FRAME ? [data] : []),
  configOf: (_, { record }) => ({ codec: 'vp8', colorSpace: parseVpcc(record)?.colorSpace }),
});
