import { expect, test, vi } from 'vitest';
import { PicturePipeline } from '../../src/engine/picture-pipeline.js';

const FORMAT = {
  codedWidth: 2,
  codedHeight: 1,
  visibleRect: { x: 0, y: 0, width: 2, height: 1 },
  chromaFormat: '4:0:0',
  bitDepth: 8,
  chromaBitDepth: 8,
  colorSpace: { primaries: null, transfer: null, matrix: null, fullRange: false },
  chromaLocation: 0,
  pixelAspectRatio: 1,
};

const pipelineWith = (config = {}) => new PicturePipeline({ codec: 'made-up', ...config }, 1, {});

function pictureOf(pipeline, poc, samples = { copyTo: (bytes) => bytes.fill(poc), release: vi.fn() }) {
  const chunk = { timestamp: 1000 * poc, duration: null };
  return { info: pipeline.describe(chunk, { format: FORMAT, poc, type: 'I' }), samples };
}

function start(pipeline, poc, { isFaulty = false, ...state } = {}) {
  const picture = pictureOf(pipeline, poc);
  const work = { picture, bytes: 1, isIdle: false, finish: vi.fn(() => isFaulty), release: vi.fn(), ...state };
  pipeline.follow(work, performance.now());
  return work;
}

function readyPocs(pipeline) {
  pipeline.collect();
  const pocs = [];
  for (let picture; (picture = pipeline.nextPicture());) pocs.push(picture.info.poc);
  return pocs;
}

test('a picture that took no work comes out at once, as the configuration presents it', () => {
  const pipeline = pipelineWith({ rotation: 80, displayAspectWidth: 4, displayAspectHeight: 1 });
  const pending = pictureOf(pipeline, 7);
  pipeline.show(pending);
  const picture = pipeline.nextPicture();
  expect(picture.info).toMatchObject({ timestamp: 7000, rotation: 90, format: { pixelAspectRatio: 2 } });
  expect([...picture.planes[0].data]).toEqual([7, 7]);
  expect(pending.samples.release).toHaveBeenCalledOnce();
});

test('when only parsing, a picture comes out closed', () => {
  const pipeline = pipelineWith({ parseOnly: true });
  const pending = pictureOf(pipeline, 7);
  pipeline.show(pending);
  const picture = pipeline.nextPicture();
  expect(() => picture.planes).toThrow('closed');
  picture.close();
  expect(pending.samples.release).toHaveBeenCalledOnce();
});

test('pictures that are only shown again leave room for as much decoding, up to a limit of their own', () => {
  const fullness = (repeats) => {
    const pipeline = pipelineWith();
    return repeats.map((isRepeat, poc) => start(pipeline, poc, { decodesNothing: isRepeat === 1 }) && pipeline.isFull);
  };
  expect(fullness([0, 1, 0, 1, 0]).indexOf(true)).toBe(4);
  expect(fullness([0, 1, 1, 1, 1, 1, 1]).indexOf(true)).toBe(5);
});

test('pictures come out in display order, once they and all that were started before them are done', () => {
  const pipeline = pipelineWith();
  const [first, last, middle] = [0, 2, 1].map((poc) => start(pipeline, poc));
  for (const { picture } of [first, middle, last]) pipeline.show(picture);
  expect(pipeline.isFull).toBe(true);
  first.isIdle = middle.isIdle = true;
  expect(readyPocs(pipeline)).toEqual([0]);
  expect(pipeline.isFull).toBe(false);
  last.isIdle = true;
  expect(readyPocs(pipeline)).toEqual([1, 2]);
  for (const { release } of [first, middle, last]) expect(release).toHaveBeenCalledOnce();
});

test('a hidden picture that a later chunk shows waits for the work on its samples', () => {
  const pipeline = pipelineWith();
  const hidden = start(pipeline, 0);
  pipeline.show(pictureOf(pipeline, 5, hidden.picture.samples));
  expect(readyPocs(pipeline)).toEqual([]);
  hidden.isIdle = true;
  expect(readyPocs(pipeline)).toEqual([5]);
});

test('work that awaits data is not finished, and nobody waits for it', () => {
  const pipeline = pipelineWith();
  const half = start(pipeline, 0, { awaitsData: true, bytes: 1e9 });
  pipeline.show(half.picture);
  expect([pipeline.picturesInFlight, pipeline.isFull]).toEqual([1, true]);
  half.isIdle = true;
  expect([readyPocs(pipeline), pipeline.picturesInFlight, pipeline.isFull]).toEqual([[], 0, false]);
  half.awaitsData = false;
  expect(readyPocs(pipeline)).toEqual([0]);
});

test('a faulty picture gives a warning, unless it was discarded, and then it is freed once it lands', () => {
  const pipeline = pipelineWith();
  const discarded = start(pipeline, 0, { isFaulty: true });
  pipeline.show(discarded.picture);
  pipeline.discard();
  const kept = start(pipeline, 1, { isFaulty: true, isIdle: true });
  pipeline.show(kept.picture);
  expect(readyPocs(pipeline)).toEqual([]);
  expect(discarded.release).not.toHaveBeenCalled();
  discarded.isIdle = true;
  expect(readyPocs(pipeline)).toEqual([1]);
  expect(discarded.release).toHaveBeenCalledOnce();
  expect(discarded.picture.samples.release).toHaveBeenCalledOnce();
  expect(pipeline.nextWarning().message).toContain('order count 1 is faulty');
  expect(pipeline.nextWarning()).toBeUndefined();
});
