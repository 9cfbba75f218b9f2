import { readdirSync, readFileSync } from 'node:fs';
import { afterAll, beforeAll, describe, expect, test, vi } from 'vitest';
import { run } from '../../src/cli/run.js';
import { CODECS, codecNamed, codecOfString } from '../../src/codecs/registry.js';
import { readPictures } from '../../src/decoder/read-pictures.js';
import { openMedia } from '../../src/demux/open-media.js';
import { canPlayType } from '../../src/player/can-play-type.js';
import { PROJECT_ROOT } from '../../tools/support/server.js';
import { folder, save } from '../cli/support.js';
import { greysOf, qpOf, TILES_MP4 } from '../support/made-up-clip.js';
import { tiles } from '../support/made-up-codec.js';
import { writeMp4 } from '../support/mp4-writer.js';

test.each(CODECS)('$title is found by its name, and by no other codec’s string', (codec) => {
  expect(codecNamed(codec.name)).toBe(codec);
  expect(CODECS.filter(({ exampleString }) => codecOfString(exampleString) === codec)).toEqual([codec]);
});

test('nothing outside the codecs names one, except to make HEVC', () => {
  const sources = ['src', 'components']
    .flatMap((top) => readdirSync(`${PROJECT_ROOT}/${top}`, { recursive: true }).map((path) => `${top}/${path}`))
    .filter((path) => path.endsWith('.ts') && !/^src\/(codecs|core|encoder|lab|cli\/encode)\b/.test(path));
  const name = new RegExp(`'(${CODECS.map((codec) => codec.name).join('|')})'`);
  expect(sources).toContain('src/demux/formats.ts');
  expect(sources.filter((path) => name.test(readFileSync(`${PROJECT_ROOT}/${path}`, 'utf8')))).toEqual([]);
});

test('a codec that is not in the list is refused', async () => {
  await expect(openMedia(TILES_MP4)).rejects.toMatchObject({
    code: 'unsupported-codec',
    message: 'The video is coded as "tile", which mv-video does not decode. Convert it to HEVC, H.264, VP9 or AV1.',
  });
  expect(canPlayType('video/mp4; codecs="tile"')).toBe('');
});

describe('a made-up codec, once its descriptor is in the list,', () => {
  beforeAll(() => void CODECS.push(tiles));
  afterAll(() => void CODECS.pop());

  async function decoded(options) {
    const pictures = [];
    for await (const picture of readPictures(TILES_MP4, options)) pictures.push(picture);
    return pictures;
  }
  const greysIn = ({ planes: [{ data, stride }] }) =>
    [8, 24].flatMap((y) => [8, 24, 40, 56].map((x) => data[y * stride + x]));
  const indicesFrom = (first) => Array.from({ length: 30 - first }, (_, at) => first + at);

  async function info(...flags) {
    let text = '';
    const write = vi.spyOn(process.stdout, 'write').mockImplementation((data, done) => {
      text += data;
      done();
    });
    const status = await run(['info', `${folder}/${save('tiles.mp4', TILES_MP4)}`, ...flags]);
    write.mockRestore();
    expect(status).toBe(0);
    return text;
  }

  test('is opened from MP4 by its sample entry', async () => {
    const media = await openMedia(TILES_MP4);
    expect(media.video).toMatchObject({ codec: 'tiles', width: 64, height: 32, frameCount: 30 });
    expect(media.video.config).toMatchObject({ codec: 'tile', description: Uint8Array.of(4, 2) });
    media.close();
  });

  test.each([0, 14])('is decoded from picture %i on', async (index) => {
    expect((await decoded({ from: { index } })).map(greysIn)).toEqual(indicesFrom(index).map(greysOf));
  });

  test('gives block data', async () => {
    const pictures = await decoded({ blocks: true });
    expect(pictures[0].blocks.blockAt(40, 20)).toMatchObject({ x: 32, y: 16, width: 16, mode: 'intra', qp: qpOf(0) });
    expect(pictures[29].blocks.blockAt(0, 0)).toMatchObject({ mode: 'inter', qp: qpOf(29), bits: 8 });
    expect(pictures[29].blocks.toJSON()).toMatchObject({ codec: 'tiles', index: 29, blocks: { length: 8 } });
  });

  test('is listed by info', async () => {
    const { video, pictures } = JSON.parse(await info('--json'));
    expect(video).toMatchObject({ codec: 'tiles', codecString: 'tile', profile: 'Grey', chromaFormat: '4:0:0' });
    expect(pictures).toMatchObject(indicesFrom(0).map((at) => ({ type: at % 10 ? 'P' : 'I', qp: qpOf(at) })));
    const text = await info();
    expect(text).toContain('Grey');
    expect(text).not.toMatch(/undefined|NaN|NAL/);
  });

  test('is known to canPlayType, and named in messages', async () => {
    expect(canPlayType('video/mp4; codecs="tile"')).toBe('probably');
    const samples = [{ isKey: true, time: 0, data: Uint8Array.of(1) }];
    const other = writeMp4([{ type: 'othr', record: new Uint8Array(0), samples }]);
    await expect(openMedia(other)).rejects.toThrow('Convert it to HEVC, H.264, VP9, AV1 or Tiles.');
  });
});
