import { onTestFinished, vi } from 'vitest';
import { EMPTY_TIMELINE, updatedTimeline } from '../../src/analysis/timeline.js';
import { portTo } from '../../src/inspector/session.js';
import type { Subject } from '../../src/inspector/subject.js';
import { changedView, DEFAULT_VIEW } from '../../src/render/view.js';

const BOX = { x: 10, y: 20, width: 192, height: 128 };
const SCALE = 2;

/** A loaded file, unless `facts` say otherwise. Its analysis finds what the test passes to `analysis.find`. */
export function madeUpSource(facts = {}) {
  const analysis = {
    timeline: EMPTY_TIMELINE,
    setPlaying: vi.fn(),
    syntaxOf: vi.fn(async (index) => [{ name: `Picture ${index}` }]),
    close: vi.fn(),
    find(update) {
      analysis.timeline = updatedTimeline(analysis.timeline, update);
      source.analyse.mock.lastCall[0](update);
    },
  };
  const source = {
    name: 'my clip.bin',
    loaded: true,
    failure: undefined,
    facts: { canSeek: true, canReadAgain: true, hasTimeline: true, hasBlocks: true, codecTitle: 'Toy', ...facts },
    requestBlocks: vi.fn(),
    analyse: vi.fn(async (_onUpdate) => analysis),
    analysis,
  };
  return source;
}

/** Like a page's own `<video>` with a parser beside it: it has block data, one table for each picture, and no samples. */
export function madeUpSubject(tables, source = madeUpSource()) {
  const watchers = new Set<() => void>();
  let view = DEFAULT_VIEW;
  const change = (action = () => {}) => {
    action();
    queueMicrotask(() => watchers.forEach((changed) => changed()));
  };
  const pictureAt = (index) => ({
    format: undefined,
    interlaced: false,
    decodeTime: undefined,
    blocks: tables[index],
    whenBlocksKnown: async () => {},
  });
  const video = {
    paused: true,
    seeking: false,
    videoWidth: BOX.width / SCALE,
    videoHeight: BOX.height / SCALE,
    frameIndex: 0,
    frameCount: tables.length,
    inspect: false,
    get view() {
      return view;
    },
    set view(changes) {
      change(() => (view = changedView(view, changes)));
    },
    pause: () => change(() => (video.paused = true)),
    getVideoPlaybackQuality: () => ({ droppedVideoFrames: 0 }),
    seekToFrame: vi.fn(async (index) => show(index)),
    getBlocks: async () => ({ tables: tables[video.frameIndex] }),
    explain: vi.fn(() => Promise.reject(new Error('This subject keeps no traces.'))),
    whenPainted: async () => {},
  };
  const show = (index, differences = {}) =>
    change(() => {
      video.frameIndex = index;
      subject.picture = { ...pictureAt(index), ...differences };
    });
  const subject = {
    video,
    source,
    picture: pictureAt(0),
    queueLength: 0,
    screen: {
      element: { getBoundingClientRect: () => BOX },
      orientation: { rotation: 0, mirrored: false, pixelAspectRatio: null },
      lumaAt: (x, y) => ({ x: (x - BOX.x) / SCALE, y: (y - BOX.y) / SCALE }),
      samplesAt: () => null,
      zoomedBy: (factor) => ({ zoom: view.zoom * factor, centre: view.centre }),
      pannedBy: () => ({}),
      revealing: () => ({}),
      snapshot: () => Promise.reject(new Error('The browser keeps the samples.')),
    },
    controls: { state: () => ({ paused: video.paused, duration: 1 }), carryOut: vi.fn(), notify: vi.fn() },
    watch: (changed) => (watchers.add(changed), () => watchers.delete(changed)),
  } satisfies Subject;
  return Object.assign(subject, { watchers, change, show });
}

/** Lets all that is under way finish. Needs fake timers. */
export const settle = () => vi.advanceTimersByTimeAsync(1000);

/** An inspector that keeps what it is told, as it would arrive through JSON. */
export async function inspect(subject) {
  const port = portTo(subject);
  const [reports, findings] = [[], {}];
  const stop = port.listen((report) => {
    reports.push(JSON.parse(JSON.stringify(report)));
    Object.assign(findings, reports.at(-1).findings);
  });
  onTestFinished(stop);
  await settle();
  return {
    reports,
    findings,
    stop,
    timelines: () => reports.filter(({ type }) => type === 'timeline'),
    async ask(...requests) {
      for (const request of requests) port.send(request);
      await settle();
    },
  };
}
