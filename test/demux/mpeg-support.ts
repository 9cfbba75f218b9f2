import { splitAnnexB } from '../../src/codecs/nal/nal-framing.js';
import { collect, streamOf, withMedia } from '../../tools/support/fixtures.js';
import { md5 } from '../../tools/support/pictures.js';

export const SOURCES = [
  ['a file', (bytes) => bytes],
  ['a stream', (bytes) => streamOf(bytes, 777)],
];

const digest = (data) => md5(...splitAnnexB(data));

/** Each chunk's time and content, and the warnings. */
export async function read(source, options?) {
  const warnings = [];
  const warning = ({ message }) => warnings.push(message);
  const chunks = await withMedia(source, ({ video }) => collect(video.chunks(options)), { warning });
  return { pictures: chunks.map(({ timestamp, data }) => [timestamp, digest(data)]), warnings };
}

/** What `read` gives for a flawless stream of these pictures. */
export function intact(pictures) {
  const timeOf = (pts) => Math.round((pts * 100) / 9) - Math.round((pictures[0].pts * 100) / 9);
  return { pictures: pictures.map(({ pts, data }) => [timeOf(pts), digest(data)]), warnings: [] };
}

export const later = (pictures, ticks) => pictures.map((it) => ({ ...it, pts: it.pts + ticks, dts: it.dts + ticks }));
