import type { Page } from '@playwright/test';
import { CLIPS, expect, test } from './helpers.js';

declare global {
  /** When each beep began to leave the speakers, on the clock of `performance.now()`, and its pitch. */
  const beeps: { at: number; hertz: number }[];
}

/** Listens to all that is connected to a context's destination, sample by sample. */
function installMicrophone() {
  const worklet = `registerProcessor('microphone', class extends AudioWorkletProcessor {
    process([[samples = []]]) {
      samples.forEach((sample, index) => {
        const time = currentTime + index / sampleRate;
        if (Math.abs(sample) > 0.1) (this.beep ??= { start: time, cycles: 0 }).end = time;
        if (this.beep && this.last < -0.1 && sample > 0.1) this.beep.cycles++;
        if (Math.abs(sample) > 0.1) this.last = sample;
      });
      if (currentTime > this.beep?.end + 0.05) { this.port.postMessage(this.beep); this.beep = undefined; }
      return true;
    }
  })`;
  const heard: typeof beeps = [];
  const inputs = new WeakMap<BaseAudioContext, GainNode>();
  const connect = AudioNode.prototype.connect as (this: AudioNode, destination: AudioNode) => AudioNode;
  const listen = async (context: AudioContext, input: GainNode) => {
    await context.audioWorklet.addModule(URL.createObjectURL(new Blob([worklet], { type: 'text/javascript' })));
    const microphone = new AudioWorkletNode(context, 'microphone');
    connect.call(connect.call(input, microphone), context.destination);
    microphone.port.addEventListener('message', ({ data: { start, end, cycles } }) => {
      const { contextTime, performanceTime } = context.getOutputTimestamp();
      heard.push({ at: performanceTime! + (start - contextTime!) * 1000, hertz: cycles / (end - start) });
    });
    microphone.port.start();
  };
  Object.assign(window, { beeps: heard });
  Object.assign(AudioNode.prototype, {
    connect(this: AudioNode, destination: AudioNode) {
      if (destination instanceof AudioDestinationNode) {
        if (!inputs.has(this.context)) {
          inputs.set(this.context, new GainNode(this.context));
          listen(this.context as AudioContext, inputs.get(this.context)!).catch(() => {});
        }
        connect.call(this, inputs.get(this.context)!);
      }
      return connect.call(this, destination);
    },
  });
}

/**
 * Waits for the next beep, and gives its distance from its flash. Each picture around the beep tells when the flash is
 * due; a busy machine draws some of them late but none early, so the earliest counts.
 */
function nextBeep(page: Page) {
  return page.evaluate(async () => {
    const FLASH_TIME = 0.48;
    const since = performance.now();
    const pictures: { now: number; mediaTime: number }[] = [];
    let handle = video.requestVideoFrameCallback(function watch(now, { mediaTime }) {
      pictures.push({ now, mediaTime });
      handle = video.requestVideoFrameCallback(watch);
    });
    await until(() => beeps.some(({ at }) => at > since));
    video.cancelVideoFrameCallback(handle);
    const { at, hertz } = beeps.at(-1)!;
    const flashTimes = pictures
      .filter(({ now }) => Math.abs(now - at) * video.playbackRate < 200)
      .map(({ now, mediaTime }) => {
        const toFlash = Math.round(mediaTime - FLASH_TIME) + FLASH_TIME - mediaTime;
        return now + (1000 * toFlash) / video.playbackRate;
      });
    return { offset: at - Math.min(...flashTimes), hertz };
  });
}

const isRight = ({ offset, hertz }: { offset: number; hertz: number }) =>
  Math.abs(offset) < 45 && Math.abs(hertz - 1000) < 60;

test('sound and picture stay within 45 ms, through seeks and changes of rate and source', async ({
  page,
  openPage,
}) => {
  test.slow();
  await page.addInitScript(installMicrophone);
  await openPage(`<mv-video src="${CLIPS}/hevc.mp4" loop></mv-video>`);
  const changes: Record<string, () => unknown> = {
    start: () => video.play(),
    seek: () => (video.currentTime = 3.2),
    pause: () => (video.pause(), sleep(200).then(() => video.play())),
    faster: () => (video.playbackRate = 2),
    slower: () => ((video.playbackRate = 0.5), (video.currentTime = 1.3)),
    source: () => ((video.src = '/e2e/clips/vp9.webm'), video.play()),
  };
  for (const [name, change] of Object.entries(changes)) {
    await page.evaluate(change);
    // A busy machine can break up one beep; a clock that is off misses every time.
    const heard = [await nextBeep(page)];
    while (!heard.some(isRight) && heard.length < 12) heard.push(await nextBeep(page));
    const description = heard.map(({ offset, hertz }) => `${offset.toFixed(1)} ms, ${hertz.toFixed(0)} Hz`).join('; ');
    test.info().annotations.push({ type: name, description });
    expect(heard.some(isRight), `${name}: ${description}`).toBe(true);
  }
});

test('muted video makes no sound, and is heard once unmuted', async ({ page, openPage }) => {
  await page.addInitScript(installMicrophone);
  await openPage(`<mv-video src="${CLIPS}/hevc.mp4" muted loop></mv-video>`);
  await page.evaluate(() => video.play().then(() => until(() => video.currentTime > 0.9)));
  expect(await page.evaluate(() => beeps.length)).toBe(0);
  await page.evaluate(() => ((video.muted = false), until(() => beeps.length > 0)));
});

test('sound that the browser cannot decode gives a warning and silent video', async ({ page, openPage }) => {
  await openPage('<mv-video></mv-video>');
  const result = await page.evaluate(async (src) => {
    video.src = src;
    video.playbackRate = 4;
    const [warning] = await Promise.all([once(video, 'warning'), video.play(), once(video, 'ended')]);
    const { code, message } = (warning as CustomEvent).detail;
    return { code, message, error: video.error };
  }, `${CLIPS}/hevc-ac3.mp4`);
  expect(result).toEqual({ code: 'unsupported-codec', message: expect.stringContaining('ac3'), error: null });
});

test('the picture goes on when the sound is cut off', async ({ page, openPage }) => {
  await page.addInitScript(() => {
    window.AudioContext = class extends AudioContext {
      override resume = () => this.suspend();
      constructor(options?: AudioContextOptions) {
        super(options);
        void this.suspend();
      }
    };
  });
  await openPage(`<mv-video src="${CLIPS}/hevc.mp4"></mv-video>`);
  await page.evaluate(() => video.play().then(() => until(() => video.frameIndex > 10)));
  expect(await page.evaluate(() => video.paused)).toBe(false);
});

test('before a gesture, sound is blocked as in <video> and muted video plays', async ({ page, openPage }) => {
  // Playwright's own scripts count as gestures, so the page does the work and reports through the console.
  const report = page.waitForEvent('console', (message) => message.text().startsWith('{'));
  await openPage(`<script type="module">
    const results = {};
    for (const tag of ['video', 'mv-video']) {
      const add = (properties) => document.body.appendChild(
        Object.assign(document.createElement(tag), properties, { src: '${CLIPS}/vp9.webm' }));
      const [aloud, muted] = [add({ autoplay: true }), add({ autoplay: true, muted: true })];
      await until(() => aloud.readyState === 4 && muted.currentTime > 0.3);
      const rejection = await aloud.play().catch((error) => error.name);
      muted.muted = false;
      results[tag] = { rejection, blocked: aloud.paused, pausedByUnmuting: muted.paused };
    }
    console.log(JSON.stringify(results));
  </script>`);
  const expected = { rejection: 'NotAllowedError', blocked: true, pausedByUnmuting: true };
  expect(JSON.parse((await report).text())).toEqual({ video: expected, 'mv-video': expected });
});

test('FLV, AVI, MPEG-PS and MPEG-TS play with seeking and sound', async ({ page, openPage }) => {
  await page.addInitScript(installMicrophone);
  await openPage('<mv-video></mv-video>');
  for (const name of ['avc.flv', 'hevc.avi', 'avc.mpg', 'opus.m2t']) {
    const shown = await page.evaluate(async (src) => {
      video.src = src;
      await once(video, 'loadeddata');
      const [index] = await Promise.all([nextIndexDrawn(), video.seekToFrame(103)]);
      return { index, duration: video.duration };
    }, `${CLIPS}/${name}`);
    expect(shown).toEqual({ index: 103, duration: 6 });
    await page.evaluate(async () => {
      const heard = beeps.length;
      video.loop = true;
      await video.play();
      await until(() => beeps.length > heard);
      video.pause();
    });
  }
});

test('PCM of 24 bits is heard at its pitch', async ({ page, openPage }) => {
  await page.addInitScript(installMicrophone);
  await openPage(`<mv-video src="${CLIPS}/pcm24.avi" loop></mv-video>`);
  await page.evaluate(() =>
    video.play().then(() => until(() => beeps.some(({ hertz }) => Math.abs(hertz - 1000) < 60))),
  );
});
