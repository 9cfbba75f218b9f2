import { readdirSync, readFileSync } from 'node:fs';
import { qp } from '../../src/render/layers/qp.js';
import { expect } from '../support/fixtures.js';
import { distance, expectNear, Image, IS_ARROW } from './support/image.js';
import { CLIPS, test } from './support/tag-fixture.js';

const blocksOf = (page) =>
  page.locator('mv-video').evaluate(async (video) => (await video.getBlocks()).toJSON().blocks);

test('shows every format within 35 dB of ffmpeg', async ({ showClip }) => {
  const references = readdirSync(CLIPS).filter((name) => name.endsWith('.png'));
  expect(references).toContain('untagged-540.mp4.png');
  for (const reference of references) {
    const image = await showClip(reference.replace('.png', ''));
    expect.soft(image.psnr(new Image(readFileSync(`${CLIPS}/${reference}`))), reference).toBeGreaterThan(35);
  }
});

test('gives anamorphic and field pictures their shape', async ({ showClip }) => {
  expect((await showClip('anamorphic.mp4')).size).toEqual([200, 52]);
  expect((await showClip('fields.h265')).size).toEqual([100, 104]);
});

/** Where the content of motion.mp4 was one picture earlier. */
const sourceOffset = ({ x }) => (x < 128 ? [-12, 0] : [0, 10]);

test('points arrows from each block to where its content lies in the reference', async ({ page, showClip }) => {
  for (const [index, list, pictures] of [
    [1, 0, 1],
    [1, 1, -1],
    [2, 0, 2],
  ]) {
    const image = await showClip('motion.mp4', { overlay: 'mv', index });
    // Large parts have bold arrows, and on the left edge those would leave the picture.
    const parts = (await blocksOf(page))
      .flatMap((block) => block.parts)
      .filter((part) => part.width >= 32 && part.x > 0);
    const moving = parts.filter((part) => {
      const motion = sourceOffset(part).map((samples) => 4 * pictures * samples);
      return part[`l${list}`] && distance(part[`l${list}`].mv, motion) <= 2;
    });
    expect(moving.some(({ x }) => x < 128) && moving.some(({ x }) => x >= 128)).toBe(true);
    for (const part of moving) {
      const [dx, dy] = sourceOffset(part).map((samples) => pictures * samples);
      const along = (share) => image.at(part.x + part.width / 2 + share * dx, part.y + part.height / 2 + share * dy);
      expect(
        [0.25, 0.5, 0.7].map(along).every(IS_ARROW[list]),
        `list ${list} of picture ${index} at ${part.x}, ${part.y}`,
      ).toBe(true);
      if (index === 1) expect(IS_ARROW[list](along(-0.5))).toBe(false);
    }
  }
});

test('draws lines on the edges of coding units and nowhere else', async ({ page, showClip }) => {
  const plain = await showClip('motion.mp4');
  const image = await showClip('motion.mp4', { overlay: 'cu' });
  const blocks = await blocksOf(page);
  expect(new Set(blocks.map(({ width }) => width)).size).toBeGreaterThan(1);
  const edges = blocks.flatMap(({ x, y, width, height }) =>
    Array.from({ length: width * height }, (_, at) => [x + (at % width), y + Math.floor(at / width)]).filter(
      ([column, row]) => column === x || row === y,
    ),
  );
  const expected = new Set(edges.map(String));
  const isLighter = (color, x, y) => color[0] > plain.at(x, y)[0];
  expect(image.extent((color, x, y) => isLighter(color, x, y) !== expected.has(`${x},${y}`))[0]).toBe(Infinity);
});

function legendColor(value) {
  const { stops } = qp.legend;
  const next = Math.max(
    1,
    stops.findIndex((stop) => stop.value >= value),
  );
  const [from, to] = [stops[next - 1], stops[next]];
  const share = Math.max(0, (value - from.value) / (to.value - from.value));
  const channel = ({ color }, at) => parseInt(color.slice(at, at + 2), 16);
  return [1, 3, 5].map((at) => channel(from, at) * (1 - share) + channel(to, at) * share);
}

test('colours each block by its QP as soon as the layer is switched on', async ({ page, showClip }) => {
  const tag = page.locator('mv-video');
  const plain = await showClip('motion.mp4', { index: 0 });
  await tag.evaluate((video) => video.setAttribute('overlay', 'qp'));
  await expect.poll(async () => (await Image.of(tag)).psnr(plain)).toBeLessThan(20);
  const image = await Image.of(tag);
  const blocks = await blocksOf(page);
  expect(new Set(blocks.map((block) => block.qp)).size).toBeGreaterThan(3);
  for (const { x, y, qp: value } of blocks) {
    const expected = legendColor(value).map((channel) => 0.7 * channel + 0.3 * plain.at(x, y)[0]);
    expectNear(image.at(x, y), expected, 2);
  }

  await tag.evaluate((video) => video.removeAttribute('overlay'));
  expect((await Image.of(tag)).psnr(plain)).toBe(Infinity);
});

test('snapshots the picture with its overlays', async ({ page, showClip }) => {
  const image = await showClip('motion.mp4', { overlay: 'mv cu qp' });
  const png = await page.locator('mv-video').evaluate(async (video) => [...(await (await video.snapshot()).bytes())]);
  expect(new Image(png).psnr(image)).toBeGreaterThan(60);
});

test("a container's crop and rotation apply once, with our decoder and with the browser's", async ({
  page,
  openPage,
}) => {
  // The stream codes 64x48. The file is made to say 62x44, turned a quarter clockwise.
  const file = readFileSync('test/fixtures/avc/open-gop.mp4');
  const [entry, header] = [file.lastIndexOf('avc1'), file.indexOf('tkhd')];
  const place = (matrix) => {
    const bytes = Buffer.from(file);
    bytes.writeUInt32BE((62 << 16) | 44, entry + 28);
    [...matrix, 0, 0, 0, 2 ** 14, 62, 44].forEach((value, at) => bytes.writeInt32BE(value << 16, header + 44 + 4 * at));
    return bytes;
  };
  const routes = { '/upright.mp4': place([1, 0, 0, 0, 1]), '/turned.mp4': place([0, 1, 0, -1, 0]) };
  const tags = ['upright.mp4', 'turned.mp4', 'turned.mp4 decoder=auto'].map(
    (rest) => `<mv-video src=${rest}></mv-video>`,
  );
  await openPage(`<style>mv-video { display: block }</style>${tags.join('')}`, { routes });
  const images = [];
  for (const tag of await page.locator('mv-video').all()) {
    await tag.evaluate((video) => video.seekToFrame(2));
    images.push(await Image.of(tag));
  }
  const [upright, turned, byBrowser] = images;
  expect([upright.size, turned.size]).toEqual([
    [62, 44],
    [44, 62],
  ]);
  for (const x of [5, 20, 56]) for (const y of [5, 38]) expectNear(turned.at(43 - y, x), upright.at(x, y));
  expect(byBrowser.psnr(turned)).toBeGreaterThan(45);
});
