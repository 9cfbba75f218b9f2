import { describe, expect, it } from 'vitest';
import { readPictures } from '../../src/decoder/read-pictures.js';
import { openMedia } from '../../src/demux/open-media.js';
import { PairedDecoder } from '../../src/worker/paired-decoder.js';
import { readClip, until } from '../player/support.js';

const clip = readClip('hevc.mp4');

/** Gives its frames in display order as early as can be, and stalls like hardware while one of them is held. */
function eagerBrowser(leavesOut: (index: number) => boolean) {
  const decoded = new Set<number>();
  let listener;
  let next = 0;
  const browser = {
    held: 0,
    get queueSize() {
      return browser.held > 0 ? 9 : 0;
    },
    restart: (given) => (listener = given),
    configure() {},
    close() {},
    flush: async () => {},
    decode({ timestamp }) {
      for (decoded.add(timestamp); decoded.has(next * 40_000); next++) {
        if (leavesOut(next)) continue;
        const frame = { index: next };
        const close = () => browser.held--;
        browser.held++;
        listener.output({
          timestamp: next * 40_000,
          close,
          pack: () => (close(), { content: { frame }, transfer: [] }),
        });
      }
    },
  };
  return browser;
}

describe('PairedDecoder', () => {
  it.each([
    ['every picture', () => false, 150],
    ['some pictures', (index) => index > 10 && index < 60, 101],
  ])('gives each frame its own blocks, where the browser gives %s', async (_, leavesOut, count) => {
    const expected = [];
    for await (const { blocks } of readPictures(clip, { blocks: true, threads: 1 })) expected.push(blocks.tables);
    const browser = eagerBrowser(leavesOut);
    const decoder = new PairedDecoder(browser, 1);
    const contents = [];
    const output = (picture) => contents.push(picture.pack(picture.timestamp / 40_000).content);
    decoder.restart({ output, dequeue() {}, warning: expect.fail, error: expect.fail });
    const media = await openMedia(clip);
    for await (const chunk of media.video.chunks()) {
      if (decoder.queueSize >= 8) await until(() => decoder.queueSize < 8);
      if (chunk.config) decoder.configure(chunk.config);
      decoder.decode(chunk, { unseen: false });
    }
    await decoder.flush();
    decoder.close();
    expect([contents.length, browser.held]).toEqual([count, 0]);
    const digest = ({ index, poc, blocks }) => `${index} ${poc} ${blocks}`;
    expect(contents.map(({ blocks }) => digest(blocks))).toEqual(
      contents.map(({ frame }) => digest(expected[frame.index])),
    );
  });
});
