// Serves the clips of tools/make/streaming-clips.ts as HLS, and as DASH, whole or live, over a link that can be slowed.
import { readFileSync } from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import { PROJECT_ROOT } from '../../../tools/support/server.js';

export const SECONDS = 30;
const CODECS = 'hvc1.1.6.L30.90';
/** The bits a second of each rendition. Its segments are padded to that, since the clips are tiny. */
const RENDITIONS = { low: { rate: 80_000, size: [160, 96] }, high: { rate: 1_600_000, size: [320, 192] } };
/** A live stream has been running for so many seconds when it is first asked for. */
const LIVE_HEAD_START = 6;

/** The initialization segment, and then the media segments. */
function segmentsOf(name) {
  const file = readFileSync(`${PROJECT_ROOT}e2e/flows/streams/${name}.mp4`);
  const starts = [0];
  for (let at = 0; at < file.length; at += file.readUInt32BE(at)) {
    if (file.toString('latin1', at + 4, at + 8) === 'moof') starts.push(at);
  }
  return starts.map((start, at) => file.subarray(start, starts[at + 1]));
}

function padded(segment, rate = 0) {
  const free = Buffer.alloc(Math.max(8, rate / 8 - segment.length));
  free.writeUInt32BE(free.length);
  free.write('free', 4);
  return Buffer.concat([segment, free]);
}

const numbers = (first, last) => Array.from({ length: last - first + 1 }, (_, at) => first + at);
const part = (name, first, last) => [
  `#EXT-X-MAP:URI="/${name}/0.mp4"`,
  ...numbers(first, last).map((number) => `#EXTINF:1,\n/${name}/${number}.mp4`),
];
const playlist = (lines, sequence = 0) =>
  ['#EXTM3U', '#EXT-X-VERSION:7', '#EXT-X-TARGETDURATION:1', `#EXT-X-MEDIA-SEQUENCE:${sequence}`, ...lines, ''].join(
    '\n',
  );
const variant = (name, uri, more = '') =>
  `#EXT-X-STREAM-INF:BANDWIDTH=${RENDITIONS[name].rate},RESOLUTION=${RENDITIONS[name].size.join('x')},${more}\n${uri}`;

function master(folder, names, hasSubtitles) {
  const more = `CODECS="${CODECS},mp4a.40.2",AUDIO="sound"${hasSubtitles ? ',SUBTITLES="text"' : ''}`;
  return [
    '#EXTM3U',
    `#EXT-X-MEDIA:TYPE=AUDIO,GROUP-ID="sound",NAME="Beep",DEFAULT=YES,URI="/${folder}/sound.m3u8"`,
    ...(hasSubtitles
      ? [
          '#EXT-X-MEDIA:TYPE=SUBTITLES,GROUP-ID="text",NAME="English",LANGUAGE="en",DEFAULT=YES,AUTOSELECT=YES,URI="/text.m3u8"',
        ]
      : []),
    ...names.map((name) => variant(name, `/${folder}/${name}.m3u8`, more)),
    '',
  ].join('\n');
}

function manifest() {
  const representation = (name, more) =>
    `<Representation id="${name}" ${more}><SegmentTemplate duration="1" initialization="/${name}/0.mp4" media="/${name}/$Number$.mp4"/></Representation>`;
  const pictures = Object.entries(RENDITIONS).map(([name, { rate, size }]) =>
    representation(name, `bandwidth="${rate}" width="${size[0]}" height="${size[1]}" codecs="${CODECS}"`),
  );
  return `<MPD xmlns="urn:mpeg:dash:schema:mpd:2011" type="static" profiles="urn:mpeg:dash:profile:isoff-live:2011" minBufferTime="PT2S" mediaPresentationDuration="PT${SECONDS}S"><Period>
    <AdaptationSet mimeType="video/mp4">${pictures.join('')}</AdaptationSet>
    <AdaptationSet mimeType="audio/mp4">${representation('sound', 'bandwidth="12000" codecs="mp4a.40.2" audioSamplingRate="48000"')}</AdaptationSet>
  </Period></MPD>`;
}

/** The routes for `startServer`, and the link, whose `rate` in bits a second may be changed at any time. */
export function streamingRoutes() {
  const link = { rate: Infinity };
  const end = '#EXT-X-ENDLIST';
  const routes = {
    '/whole.m3u8': master('whole', ['high', 'low'], true),
    '/whole.mpd': manifest(),
    '/live.m3u8': master('live', ['low'], false),
    '/text.m3u8': playlist([`#EXTINF:${SECONDS},\n/text.vtt`, end]).replace('DURATION:1', `DURATION:${SECONDS}`),
    '/text.vtt': `WEBVTT\n\n00:00.000 --> 00:15.000\nThe first half\n\n00:15.000 --> 00:30.000\nThe second half\n`,
    '/break.m3u8': `#EXTM3U\n${variant('low', '/break/low.m3u8', `CODECS="${CODECS}"`)}\n`,
    '/break/low.m3u8': playlist([
      ...[part('low', 1, 2), part('advert', 1, 2), part('low', 3, 4)].flatMap((lines, at) =>
        at > 0 ? ['#EXT-X-DISCONTINUITY', ...lines] : lines,
      ),
      end,
    ]),
  };
  let liveSince;
  for (const name of ['low', 'high', 'advert', 'sound']) {
    routes[`/whole/${name}.m3u8`] = playlist([...part(name, 1, SECONDS), end]);
    routes[`/live/${name}.m3u8`] = (_, response) => {
      const last = Math.min(SECONDS, LIVE_HEAD_START + Math.floor((Date.now() - (liveSince ??= Date.now())) / 1000));
      response.end(playlist([...part(name, last - 5, last), ...(last === SECONDS ? [end] : [])], last - 6));
    };
    for (const [number, segment] of segmentsOf(name).entries()) {
      routes[`/${name}/${number}.mp4`] = async (_, response) => {
        const bytes = number > 0 ? padded(segment, RENDITIONS[name]?.rate) : segment;
        response.writeHead(200, {
          'Content-Type': 'video/mp4',
          'Content-Length': bytes.length,
          'Cache-Control': 'no-store',
        });
        for (let at = 0; at < bytes.length && !response.destroyed; at += 5000) {
          response.write(bytes.subarray(at, at + 5000));
          if (link.rate < Infinity) await sleep((8000 * Math.min(5000, bytes.length - at)) / link.rate);
        }
        response.end();
      };
    }
  }
  return { routes, link };
}
