// Makes test/fixtures/playlists: segments for HLS and DASH, of which the tests write playlists. Needs ffmpeg with libx264,
// libx265 and libopus, and the files of player-clips.ts and av1-vp9-fixtures.ts.
import { mkdirSync, rmSync, writeFileSync } from 'node:fs';
import { expectation, FIXTURES, make, pattern } from '../support/ffmpeg.js';

const FOLDER = `${FIXTURES}/playlists`;

const words = (text: string): string[] => text.split(' ');
const SOUND = words('-f lavfi -i sine=440:r=16000:d=1.44 -c:a aac -b:a 12k');
const GOP = 'keyint=12:min-keyint=12:scenecut=0:crf=36';
const AVC = words(`-c:v libx264 -threads 1 -x264-params ${GOP} -bsf:v filter_units=remove_types=6`);
const HEVC = words(`-c:v libx265 -x265-params log-level=error:info=0:pools=none:frame-threads=1:open-gop=0:${GOP}`);
const DASH = words('-f dash -seg_duration 0.48');
const named = (name: string, init = 'mp4', media = 'm4s'): string[] =>
  words(
    `-init_seg_name ${name}-$RepresentationID$-init.${init} -media_seg_name ${name}-$RepresentationID$-$Number$.${media}`,
  );
const parts = (format: string): string[] =>
  words(`-map 0 -c copy -f segment -segment_time 0.47 -segment_format ${format}`);

rmSync(FOLDER, { recursive: true, force: true });
mkdirSync(FOLDER);

// Each has 36 pictures, in three closed GOPs.
make('playlists/avc.mp4', ...pattern('64x48', 36), ...SOUND, ...AVC);
make('playlists/hevc.mp4', ...pattern('96x64', 36), ...SOUND, ...HEVC);
const avc = ['-i', `${FOLDER}/avc.mp4`];
const hevc = ['-i', `${FOLDER}/hevc.mp4`];
const expected = { avc: expectation('playlists/avc.mp4').md5, hevc: expectation('playlists/hevc.mp4').md5 };
writeFileSync(`${FOLDER}/expected.json`, `${JSON.stringify(expected, undefined, 2)}\n`);

make('playlists/avc-%d.mpegts', ...avc, '-bsf:v', 'h264_mp4toannexb', ...parts('mpegts'));
make('playlists/sound-%d.aac', ...avc, '-vn', ...parts('adts'));
make('playlists/avc.mpd', ...avc, '-an', '-c', 'copy', ...DASH, ...named('avc'));
make('playlists/hevc.mpd', ...hevc, '-c', 'copy', ...DASH, ...named('hevc'));
make('playlists/indexed.mpd', ...hevc, '-c', 'copy', ...DASH, ...words('-single_file 1 -global_sidx 1'));
make('playlists/clip.mpd', ...words('-i e2e/clips/hevc.mp4 -c copy -f dash -seg_duration 2'), ...named('clip'));
// The 20 pictures of the VP9 and AV1 fixtures, in two segments.
const WEBM = words('-c:v copy -f dash -seg_duration 0.4 -dash_segment_type webm');
const OPUS = words('-f lavfi -i sine=440:r=48000:d=0.8 -c:a libopus -b:a 12k');
make('playlists/vp9.mpd', '-i', `${FIXTURES}/vp9/main.webm`, ...OPUS, ...WEBM, ...named('vp9', 'webm', 'webm'));
make(
  'playlists/av1.mpd',
  '-i',
  `${FIXTURES}/av1/main.mp4`,
  ...words('-c copy -f dash -seg_duration 0.4'),
  ...named('av1'),
);
make('playlists/cued.webm', '-i', `${FIXTURES}/av1/main.webm`, ...words('-c copy -dash 1'));
for (const name of ['avc', 'hevc']) rmSync(`${FOLDER}/${name}.mp4`);
