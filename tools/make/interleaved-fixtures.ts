// Makes test/fixtures/interleaved: FLV and AVI as ffmpeg writes them. The tests write the odd variants themselves.
import { mkdirSync, rmSync, writeFileSync } from 'node:fs';
import { expectation, FIXTURES, make, pattern } from '../support/ffmpeg.js';

const FOLDER = `${FIXTURES}/interleaved`;

const INPUT = [...pattern('96x64', 30), '-f', 'lavfi', '-i', 'sine=duration=1.2:sample_rate=44100'];
const AVC = '-c:v libx264 -threads 1 -x264-params keyint=10:scenecut=0:open-gop=1:b-adapt=0';
const HEVC = '-c:v libx265 -vtag HEVC -x265-params log-level=error:info=0:pools=none:frame-threads=1:keyint=10';

const FILES: Record<string, string> = {
  'avc-aac.flv': `${AVC} -c:a aac -b:a 24k`,
  'avc-mp3.flv': `${AVC} -c:a libmp3lame -b:a 32k`,
  'avc-mp3.avi': `${AVC} -c:a libmp3lame -b:a 32k -vf setsar=4/3`,
  'avc-mp2.avi': `${AVC} -c:a mp2 -b:a 32k`,
  'hevc-aac.avi': `${HEVC} -c:a aac -b:a 24k`,
};

rmSync(FOLDER, { recursive: true, force: true });
mkdirSync(FOLDER);
const expected: Record<string, unknown> = {};
for (const [name, options] of Object.entries(FILES)) {
  make(`interleaved/${name}`, ...INPUT, ...options.split(' '));
  expected[name] = expectation(`interleaved/${name}`);
}
writeFileSync(`${FOLDER}/expected.json`, `${JSON.stringify(expected, null, 2)}\n`);
