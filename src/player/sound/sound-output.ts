import type { Samples } from '../../worker/protocol.js';
import { leaseContext, wake } from './audio-contexts.js';
import type { ContextLease } from './audio-contexts.js';
import { SampleTimeline } from './sample-timeline.js';
import { TimeStretcher } from './time-stretcher.js';

const HOPS_PER_BLOCK = 4;
const START_DELAY_SECONDS = 0.04;
/** Enough to play on while the page is busy. */
const SCHEDULE_AHEAD_SECONDS = 0.75;
/** How long the picture waits for the sound. After that the sound joins in when it can. */
const PATIENCE_MS = 300;
const HISTORY = 1_000_000;
const AUDIBLE_RATES = { min: 0.25, max: 4 };
/** What every browser's Web Audio accepts. */
const SAMPLE_RATES = { min: 8000, max: 96_000 };
/** Also for mono, as a track may change over to stereo. */
const CHANNELS = 2;

/** Sound that plays without a break: `time` is heard at the context's time `start`. */
interface Passage {
  time: number;
  start: number;
  scheduledUntil: number;
  stretcher: TimeStretcher;
  gain: GainNode;
}

/** Plays decoded sound through Web Audio, and tells which moment of it is being heard. */
export class SoundOutput {
  #timeline: SampleTimeline | undefined;
  #complete = false;
  #lease: ContextLease | undefined;
  #passage: Passage | undefined;
  #rate = 0;
  #gain = 1;
  #waiting: { time: number; until: number } | undefined;

  set gain(gain: number) {
    this.#gain = gain;
    if (this.#passage) this.#passage.gain.gain.value = gain;
    else if (this.#isWanted) this.#wakeContext();
  }

  /** The time that is being heard; `undefined` while the sound cannot serve as the clock. */
  get heardTime(): number | undefined {
    const passage = this.#passage;
    if (!passage) return this.#waiting && performance.now() < this.#waiting.until ? this.#waiting.time : undefined;
    const context = this.#lease?.context;
    if (context?.state !== 'running') return undefined;
    return passage.time + Math.max(0, outputTime(context) - passage.start) * 1e6 * this.#rate;
  }

  append(samples: Samples): void {
    const sampleRate = Math.min(Math.max(samples.sampleRate, SAMPLE_RATES.min), SAMPLE_RATES.max);
    const isFirst = !this.#timeline;
    this.#timeline ??= new SampleTimeline(sampleRate, CHANNELS);
    this.#timeline.append(samples);
    if (isFirst && this.#isWanted) this.#wakeContext();
  }

  /** No more sound will come. */
  complete(): void {
    this.#complete = true;
  }

  /** Forgets all sound. */
  clear(): void {
    this.stop();
    this.#timeline = undefined;
    this.#complete = false;
  }

  start(time: number, rate: number): void {
    this.stop();
    this.#rate = rate;
    if (!this.#isWanted || (this.#complete && !this.#timeline)) return;
    this.#waiting = { time, until: performance.now() + PATIENCE_MS };
    this.#wakeContext();
    this.pump(time);
  }

  stop(): void {
    this.#endPassage();
    this.#rate = 0;
  }

  /** Keeps Web Audio supplied. `time` is the clock's, at which the sound joins in if it is not playing yet. */
  pump(time: number): void {
    const timeline = this.#timeline;
    timeline?.forgetBefore(timeline.positionOf(time - HISTORY));
    const context = this.#lease?.context;
    if (!timeline || !context) return;
    const running = context.state === 'running' && context.currentTime > 0;
    if (this.#passage && (!running || this.#passage.scheduledUntil < context.currentTime)) this.#endPassage();
    if (running && this.#isWanted) this.#passage ??= this.#beginPassage(context, timeline, time);
    if (this.#passage) this.#schedule(context, this.#passage);
  }

  close(): void {
    this.clear();
    this.#lease?.release();
    this.#lease = undefined;
  }

  get #isWanted(): boolean {
    return this.#gain > 0 && this.#rate >= AUDIBLE_RATES.min && this.#rate <= AUDIBLE_RATES.max;
  }

  #wakeContext(): void {
    if (!this.#timeline) return;
    if (this.#lease?.context.sampleRate !== this.#timeline.sampleRate) {
      this.#lease?.release();
      this.#lease = leaseContext(this.#timeline.sampleRate);
    }
    wake(this.#lease.context);
  }

  #beginPassage(context: AudioContext, timeline: SampleTimeline, time: number): Passage | undefined {
    const stretcher = new TimeStretcher(timeline, timeline.positionOf(time), this.#rate);
    if (!this.#complete && !stretcher.canRender(2 * HOPS_PER_BLOCK)) return undefined;
    const gain = new GainNode(context, { gain: this.#gain });
    gain.connect(context.destination);
    const start = Math.ceil((context.currentTime + START_DELAY_SECONDS) * context.sampleRate) / context.sampleRate;
    return { time, start, scheduledUntil: start, stretcher, gain };
  }

  #schedule(context: AudioContext, passage: Passage): void {
    const { sampleRate } = context;
    while (passage.scheduledUntil < context.currentTime + SCHEDULE_AHEAD_SECONDS) {
      if (!this.#complete && !passage.stretcher.canRender(HOPS_PER_BLOCK)) return;
      const channels = passage.stretcher.render(HOPS_PER_BLOCK);
      const buffer = new AudioBuffer({ sampleRate, numberOfChannels: channels.length, length: channels[0].length });
      channels.forEach((samples, channel) => buffer.copyToChannel(samples, channel));
      const source = new AudioBufferSourceNode(context, { buffer });
      source.connect(passage.gain);
      source.start(passage.scheduledUntil);
      passage.scheduledUntil = (Math.round(passage.scheduledUntil * sampleRate) + buffer.length) / sampleRate;
    }
  }

  #endPassage(): void {
    const gain = this.#passage?.gain;
    this.#passage = this.#waiting = undefined;
    if (!gain) return;
    // Its sources are freed only once they have played out, for which they must stay connected.
    gain.gain.value = 0;
    setTimeout(() => gain.disconnect(), 2000 * SCHEDULE_AHEAD_SECONDS);
  }
}

/** The context's time of what leaves the speakers now. */
function outputTime(context: AudioContext): number {
  const { contextTime, performanceTime } = context.getOutputTimestamp();
  if (!contextTime || !performanceTime) return context.currentTime - (context.outputLatency || 0);
  return contextTime + (performance.now() - performanceTime) / 1000;
}
