import { CLIPS, expect, test } from './helpers.js';

/** Takes an element through its life, and returns its events and states. */
async function record({ tag, src }: { tag: string; src: string }) {
  const element = document.body.appendChild(document.createElement(tag)) as HTMLVideoElement;
  const log: string[] = [];
  const types = `loadstart abort error emptied loadedmetadata loadeddata canplay canplaythrough playing waiting seeking
    seeked ended durationchange play pause ratechange resize volumechange`;
  for (const type of types.split(/\s+/)) element.addEventListener(type, () => log.push(type));
  const play = () =>
    element.play().then(
      () => log.push('resolved'),
      (error) => log.push(error.name),
    );
  const scene = async (name: string, last: string, act: () => unknown) => {
    const start = log.push(`--- ${name}`);
    act();
    log.push(`at once: paused ${element.paused}, seeking ${element.seeking}, readyState ${element.readyState}`);
    await until(() => log.includes(last, start));
    await sleep(50);
    const { paused, ended, seeking, readyState, videoWidth, error } = element;
    log.push(JSON.stringify({ paused, ended, seeking, readyState, videoWidth, error: error?.code }));
  };

  await scene('load', 'canplaythrough', () => (element.src = src));
  await scene('seek while paused', 'canplaythrough', () => (element.currentTime = 2));
  await scene('seek twice', 'canplaythrough', () => ((element.currentTime = 3), (element.currentTime = 1)));
  await scene('play', 'resolved', play);
  await scene('seek while playing', 'canplaythrough', () => (element.currentTime = 0.5));
  await scene('rate and volume', 'volumechange', () => ((element.playbackRate = 0.5), (element.volume = 0.5)));
  await scene('pause', 'pause', () => element.pause());
  await scene('end', 'ended', () => ((element.currentTime = 5.8), play()));
  await scene('play again', 'canplaythrough', play);
  await scene('seek past the end', 'ended', () => (element.currentTime = 99));
  await scene('new source, played at once', 'canplaythrough', () => ((element.src = `${src}?2`), play()));
  await scene('remove', 'pause', () => element.remove());
  document.body.append(element);
  await scene('autoplay', 'canplaythrough', () => ((element.autoplay = true), element.load()));
  element.autoplay = false;
  await scene('start later', 'canplaythrough', () => ((element.src = src), (element.currentTime = 2)));
  await scene('missing file', 'error', () => (element.src = '/missing.webm'));
  await scene('play after an error', 'NotSupportedError', play);
  await scene('unload', 'emptied', () => (element.removeAttribute('src'), element.load()));
  return log;
}

test('fires the events of <video>, in the same order', async ({ page, openPage }) => {
  await openPage('');
  const src = `${CLIPS}/vp9.webm`;
  const native = await page.evaluate(record, { tag: 'video', src });
  expect(await page.evaluate(record, { tag: 'mv-video', src })).toEqual(native);
});
