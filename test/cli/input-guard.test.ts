import { spawnSync } from 'node:child_process';
import { closeSync, cpSync, linkSync, openSync, readdirSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { expect, test } from 'vitest';
import { fixture, fixturePath } from '../../tools/support/fixtures.js';
import { md5 } from '../../tools/support/pictures.js';
import { folder, load, MAIN, save } from './support.js';

cpSync(fixturePath('hls'), folder, { recursive: true });
save('a.mp4', fixture('open-gop.mp4'));
symlinkSync('a.mp4', join(folder, 'soft.yuv'));
linkSync(join(folder, 'a.mp4'), join(folder, 'hard.mp4'));
symlinkSync('fmp4-1.m4s', join(folder, 'segment.yuv'));
// The second variant is not played, and its segment is yet to be made.
save('other.m3u8', '#EXTM3U\n#EXT-X-KEY:METHOD=AES-128,URI="key.yuv"\n#EXTINF:1,\nlater.mp4\n');
save('key.yuv', new Uint8Array(16));
save(
  'master.m3u8',
  ['#EXTM3U', '#EXT-X-STREAM-INF:BANDWIDTH=9', 'fmp4.m3u8', '#EXT-X-STREAM-INF:BANDWIDTH=1', 'other.m3u8'].join('\n'),
);
save(
  'dash.mpd',
  `<MPD type="static" mediaPresentationDuration="PT3S"><Period><AdaptationSet mimeType="video/mp4"><Representation id="0" bandwidth="1">
    <SegmentTemplate initialization="init.mp4" media="fmp4-$Number$.m4s" startNumber="0" duration="1"/>
  </Representation></AdaptationSet></Period></MPD>`,
);

const contents = () => readdirSync(folder).map((name) => [name, md5(load(name))]);

/** As a shell runs `mv-video CALL < stdin >> stdout 2>> stderr`. */
function runRedirected(call, { stdin, stdout, stderr }) {
  const stdio = [stdin, stdout, stderr].map((name, at) =>
    name ? openSync(join(folder, name), at ? 'a' : 'r') : 'pipe',
  );
  const result = spawnSync(process.execPath, [MAIN, ...call.split(' ')], { cwd: folder, stdio, encoding: 'utf8' });
  for (const descriptor of stdio) if (descriptor !== 'pipe') closeSync(descriptor);
  return result;
}

test.each([
  ['blocks a.mp4', { stdout: 'a.mp4' }],
  ['info soft.yuv', { stdout: 'hard.mp4' }],
  ['compare a.mp4 --tool tiles=1x1', { stdout: 'a.mp4' }],
  ['decode - -o soft.yuv', { stdin: 'a.mp4' }],
  ['decode a.mp4 --verify', { stderr: 'a.mp4' }],
  [`encode ${pathToFileURL(join(folder, 'a.mp4'))} -o hard.mp4`, {}],
  ['encode fmp4.m3u8 -o init.mp4', {}],
  ['decode master.m3u8 -o segment.yuv', {}],
  ['encode master.m3u8 -o new.mp4 --recon key.yuv', {}],
  ['encode master.m3u8 -o later.mp4', {}],
  ['info master.m3u8', { stdout: 'other.m3u8' }],
  ['encode dash.mpd -o init.mp4', {}],
  ['decode dash.mpd -o -', { stdout: 'fmp4-2.m4s' }],
])('%s with %j leaves its input alone', (call, redirections) => {
  const before = contents();
  const { status, stderr } = runRedirected(call, redirections);
  expect([status, contents()]).toEqual([2, before]);
  if (!redirections.stderr) expect(stderr).toMatch(/which would be lost/);
});

test('output may be redirected to another file', () => {
  expect(runRedirected('info fmp4.m3u8', { stdout: 'info.txt', stderr: 'info.txt' }).status).toBe(0);
  expect(String(load('info.txt'))).toMatch(/poc +slice QP +slices/);
});
