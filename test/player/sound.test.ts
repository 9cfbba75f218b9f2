import { describe, expect, it } from 'vitest';
import { SampleTimeline } from '../../src/player/sound/sample-timeline.js';
import { TimeStretcher } from '../../src/player/sound/time-stretcher.js';
import { toStereo } from '../../src/worker/downmix.js';

const RATE = 48_000;

function timelineOf(seconds, signal) {
  const timeline = new SampleTimeline(RATE, 1);
  const samples = Float32Array.from({ length: seconds * RATE }, (_, index) => signal(index / RATE));
  timeline.append({ timestamp: 0, sampleRate: RATE, channels: [samples] });
  return timeline;
}

const tone = (time) => Math.sin(2 * Math.PI * 220 * time);

describe('SampleTimeline', () => {
  it('joins packets whose timestamps are rounded, and leaves real gaps silent', () => {
    const timeline = new SampleTimeline(RATE, 1);
    for (const timestamp of [0, 21_000, 100_000]) {
      timeline.append({ timestamp, sampleRate: RATE, channels: [new Float32Array(1024).fill(1)] });
    }
    const samples = timeline.read(0, 0, 6000);
    expect([samples.indexOf(0), samples.indexOf(1, 2048), samples.lastIndexOf(1)]).toEqual([2048, 4800, 5823]);
  });

  it('keeps the length of sound at another rate', () => {
    const timeline = new SampleTimeline(RATE, 1);
    timeline.append({ timestamp: 0, sampleRate: RATE / 2, channels: [Float32Array.of(0, 1, 0)] });
    expect([...timeline.read(0, 0, timeline.end)]).toEqual([0, 0.5, 1, 0.5, 0, 0]);
  });
});

describe('toStereo', () => {
  const heard = (count, channel) =>
    toStereo(Array.from({ length: count }, (_, at) => Float32Array.of(at === channel ? 1 : 0))).map(
      ([sample]) => +sample.toFixed(2),
    );

  it.each([3, 5, 6, 7, 8])('keeps the centre of %i channels, and the sides apart', (count) => {
    expect([0, 1, 2].map((channel) => heard(count, channel))).toEqual([
      [1, 0],
      [0, 1],
      [0.71, 0.71],
    ]);
  });

  it('keeps the rear of 7.1 but not its bass', () => {
    expect([3, 4, 7].map((channel) => heard(8, channel))).toEqual([
      [0, 0],
      [0.71, 0],
      [0, 0.71],
    ]);
  });

  it('leaves mono and stereo as they are', () => {
    expect([heard(1, 0), heard(2, 1)]).toEqual([[1], [0, 1]]);
  });
});

describe('TimeStretcher', () => {
  it('changes nothing at normal speed', () => {
    const timeline = timelineOf(1, tone);
    const [output] = new TimeStretcher(timeline, 1000, 1).render(10);
    expect(output).toEqual(timeline.read(0, 1000, output.length));
  });

  it.each([0.25, 0.5, 1.5, 2, 4])('keeps the pitch and makes no clicks at %s times the speed', (rate) => {
    const [output] = new TimeStretcher(timelineOf(5, tone), RATE / 10, rate).render(66);
    const cycles = output.filter((sample, index) => sample > 0 && output[index - 1] <= 0).length;
    expect(Math.abs((cycles * RATE) / output.length - 220)).toBeLessThan(3);
    const steepest = output.reduce(
      (most, sample, index) => Math.max(most, Math.abs(sample - (output[index - 1] ?? sample))),
      0,
    );
    expect(steepest).toBeLessThan((1.2 * 2 * Math.PI * 220) / RATE);
  });

  it.each([0.5, 2, 4])('puts a beep where %s times the speed says', (rate) => {
    const timeline = timelineOf(3, (time) => (time > 1 ? tone(time) : 0));
    const [output] = new TimeStretcher(timeline, 0, rate).render(150);
    expect(Math.abs(output.findIndex((sample) => Math.abs(sample) > 0.3) / RATE - 1 / rate)).toBeLessThan(0.025);
  });
});
