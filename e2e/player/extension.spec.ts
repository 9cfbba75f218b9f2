// Streams with the experimental tools, in the tag.
import { layersOnOffer } from '../../src/render/layers/index.js';
import { expect, playsSome, test } from './helpers.js';

const STREAMS = '/test/core/extension/version-1';

for (const name of ['mixed.h265', 'mixed.mp4']) {
  test(`${name} plays, with every overlay`, async ({ page, openPage }) => {
    const server = await openPage(`<mv-video src="${STREAMS}/${name}" width="272"></mv-video>`);
    await playsSome(page);
    // `intra` draws nothing on this picture.
    const images = await page.evaluate(
      async (layers) => {
        video.pause();
        await video.seekToFrame(2);
        const seen: string[] = [];
        for (const overlay of ['', ...layers]) {
          video.overlay = overlay;
          await video.whenPainted();
          seen.push(new Uint8Array(await (await video.snapshot()).arrayBuffer()).join());
        }
        return seen;
      },
      layersOnOffer([], undefined)
        .map((layer) => layer.name)
        .filter((layer) => layer !== 'intra'),
    );
    expect(new Set(images).size).toBe(images.length);
    const cores = server.requests.map(({ path }) => path).filter((path) => path.endsWith('.wasm'));
    expect([...new Set(cores)]).toEqual([expect.stringContaining('hevc-extension')]);
  });
}

test('the inspector explains each tool', async ({ page, openPage }) => {
  await page.setViewportSize({ width: 1100, height: 700 });
  await openPage(`<mv-video src="${STREAMS}/mixed.h265" overlay="tools cu" inspect></mv-video>`);
  const picture = page.getByRole('application', { name: 'Picture' });
  const sections = {
    direct: ['Direct prediction', 'direct-p=enhanced'],
    candidates: ['Vector prediction', 'mv-candidates'],
    median: ['Vector prediction', 'the median of the neighbours'],
    template: ['Vector prediction', 'leaves a SAD of'],
    'chroma-uni': ['Memory traffic', 'from list 0 alone'],
  };
  for (const [tool, [name, text]] of Object.entries(sections)) {
    const { x, y } = await page.evaluate(async (wanted) => {
      for (let index = 6; ; index--) {
        await video.seekToFrame(index);
        const parts = [...(await video.getBlocks())].flatMap((block) => block.parts);
        const part = parts.findLast(({ tools }) => tools?.some((each) => each === wanted));
        if (part) return { x: part.x + 2, y: part.y + 2 };
      }
    }, tool);
    const { width, height } = (await picture.boundingBox())!;
    const scale = Math.min(width / 136, height / 72);
    await picture.click({ position: { x: width / 2 + (x - 67.5) * scale, y: height / 2 + (y - 35.5) * scale } });
    await expect(page.getByText(`Sample ${x}, ${y}:`)).toBeVisible();
    await expect(page.getByRole('group', { name }).first()).toContainText(text);
  }
});
