// Scripts of appends, and what runs them in the page. A run gives a log of the events, the states and the exceptions.

export function installScriptTools() {
  const TYPES = {
    video: 'video/mp4; codecs="avc1.64000a"',
    sound: 'audio/mp4; codecs="mp4a.40.2"',
    muxed: 'video/mp4; codecs="avc1.64000b,mp4a.40.2"',
    webm: 'video/webm; codecs="vp9,opus"',
  };
  const load = async (path) => new Uint8Array(await (await fetch(path)).arrayBuffer());
  const join = (...pieces) => Uint8Array.from(pieces.flatMap((piece) => Array.from(piece)));
  const find = (bytes, text, from = 0) => String.fromCharCode(...bytes).indexOf(text, from);
  /** The initialization segment, and then the media segments. */
  const cut = (bytes, mark, back) => {
    const starts = [0];
    for (let at = 0; (at = find(bytes, mark, at + 1)) > 0;) starts.push(at - back);
    return starts.map((start, at) => bytes.slice(start, starts[at + 1]));
  };
  const parts = (name) =>
    Promise.all(
      ['init.mp4', '1.m4s', '2.m4s', '3.m4s'].map((part) => load(`/test/fixtures/playlists/${name}-${part}`)),
    );
  const loadMedia = async () => ({
    // Segments of 0.48 s.
    video: await parts('avc-0'),
    sound: await parts('hevc-1'),
    hevc: await parts('hevc-0'),
    adts: await load('/test/fixtures/playlists/sound-0.aac'),
    // Segments of 1 s.
    muxed: cut(await load('/e2e/clips/plain-fragments.mp4'), 'moof', 4),
    webm: cut(await load('/e2e/clips/vp9.webm'), '\x1fC\xb6u', 0),
    whole: await load('/e2e/clips/plain.mp4'),
  });
  let media;

  window.runScript = async (tag, script) => {
    const element = Object.assign(document.body.appendChild(document.createElement(tag)), {
      muted: true,
      preload: 'auto',
    });
    const source = new MediaSource();
    const buffers = [];
    const log = [];
    const listen = (target, name, types, list = log) => {
      for (const type of types.split(' ')) target.addEventListener(type, () => list.push(`${name} ${type}`));
    };
    const time = (seconds) => (seconds + 1e-5).toFixed(3);
    const ranges = (list) =>
      Array.from({ length: list.length }, (_, at) => `${time(list.start(at))}-${time(list.end(at))}`).join();
    const attempt = (call) => {
      try {
        return call();
      } catch (error) {
        log.push(`${call} throws ${error.name}`);
        return undefined;
      }
    };
    const note = () => {
      const own = buffers.map((buffer) =>
        attempt(() => `[${ranges(buffer.buffered)}] +${time(buffer.timestampOffset)}`),
      );
      log.push(`${source.readyState} ${time(source.duration)} ${own.join(' ')}`);
    };
    const done = async (buffer) => {
      if (buffer.updating) await once(buffer, 'updateend');
      // Whether Chromium has closed the source by now, after an error, is a race between its threads.
      if (!log.at(-2)?.endsWith('error')) note();
    };
    // The element's events come from another thread in Chromium, so they have an order only among themselves.
    const elementEvents = [];
    listen(
      element,
      'element',
      'loadedmetadata loadeddata canplay canplaythrough seeking seeked playing waiting ended error emptied',
      elementEvents,
    );
    listen(source, 'source', 'sourceopen sourceended sourceclose');
    element.src = URL.createObjectURL(source);
    await once(source, 'sourceopen');
    listen(source.sourceBuffers, 'buffers', 'addsourcebuffer removesourcebuffer');
    const tools = {
      ...(await (media ??= loadMedia())),
      TYPES,
      element,
      source,
      log,
      join,
      find,
      attempt,
      note,
      done,
      add(type) {
        const buffer = source.addSourceBuffer(TYPES[type] ?? type);
        listen(buffer, `buffer ${buffers.push(buffer)}`, 'updatestart update updateend error abort');
        return buffer;
      },
      async append(buffer, ...segments) {
        for (const segment of segments) {
          buffer.appendBuffer(segment);
          await done(buffer);
        }
      },
      remove(buffer, start, end) {
        buffer.remove(start, end);
        return done(buffer);
      },
      /** Waits for an event of the element, and notes its state and all its events so far. */
      async reach(type, count = 1) {
        const deadline = performance.now() + 15_000;
        const hasCome = () => elementEvents.filter((event) => event === `element ${type}`).length >= count;
        await until(() => hasCome() || performance.now() > deadline);
        const { buffered, seekable, duration, error, videoWidth, seeking, ended } = element;
        const state = { buffered: ranges(buffered), seekable: ranges(seekable), duration: time(duration), videoWidth };
        log.push(...elementEvents.slice(0, elementEvents.lastIndexOf(`element ${type}`) + 1));
        log.push(error ? `error ${error.code}` : JSON.stringify({ ...state, seeking, ended }));
      },
    };
    await script(tools);
    await sleep(20);
    note();
    element.remove();
    return log;
  };
}

const RANDOM_SCRIPTS = Number(process.env.RANDOM_SCRIPTS ?? 3);

async function callAtRandom(tools, kind, seed) {
  const { add, append, remove, log } = tools;
  let state = Math.imul(seed + 1, 0x9e3779b1);
  const below = (limit) => Math.floor((((state = Math.imul(state, 1664525) + 1013904223) >>> 0) / 2 ** 32) * limit);
  const time = () => below(60) / 20;
  const [buffer, [first, ...segments]] = [add(kind), tools[kind]];
  await append(buffer, first);
  for (let left = 16; left > 0; left--) {
    const [choice, start, number] = [below(10), time(), below(3)];
    const end = start + 0.05 + time() / 2;
    log.push(`call ${choice}: ${start} to ${end}, segment ${number}`);
    if (choice < 2) await remove(buffer, start, end);
    else if (choice < 5) buffer.timestampOffset = start;
    else if (choice === 5) buffer.abort();
    else if (choice === 6) buffer.mode = buffer.mode === 'segments' ? 'sequence' : 'segments';
    if (choice >= 2) await append(buffer, segments[number]);
  }
}

export const SCRIPTS = {
  appends: {
    'in order, to the end': async ({ add, append, video, source, reach }) => {
      await append(add('video'), ...video);
      await reach('canplaythrough');
      source.endOfStream();
      await reach('canplaythrough');
    },
    'out of order': ({ add, append, muxed: m }) => append(add('muxed'), m[0], m[4], m[1], m[6], m[3], m[2], m[5]),
    'twice over': ({ add, append, muxed: m }) => append(add('muxed'), m[0], m[1], m[2], m[2], m[1], m[0], m[1]),
    'all at once, and nothing': ({ add, append, muxed, join }) =>
      append(add('muxed'), join(...muxed), new Uint8Array(0)),
    'cut anywhere': async ({ add, append, video, join }) => {
      const [buffer, bytes] = [add('video'), join(...video)];
      for (let at = 0; at < bytes.length; at += 211) await append(buffer, bytes.subarray(at, at + 211));
    },
    'sound and video apart': async ({ add, append, video, sound, source, reach }) => {
      const buffers = [add('video'), add('sound')];
      await append(buffers[0], video[0], video[1], video[2]);
      await append(buffers[1], sound[0], sound[1], sound[3]);
      await reach('canplaythrough');
      source.endOfStream();
      await reach('canplaythrough');
    },
    WebM: ({ add, append, webm: w }) => append(add('webm'), w[0], w[2], w[1]),
    'bare AAC': async ({ add, append, adts, attempt, log }) => {
      const buffer = add('audio/aac');
      log.push(buffer.mode);
      attempt(() => (buffer.mode = 'segments'));
      await append(buffer, adts, adts);
      buffer.timestampOffset = 5;
      await append(buffer, adts);
    },
    'another size, and another codec': async ({ add, append, muxed, webm, TYPES }) => {
      const buffer = add('muxed');
      await append(buffer, muxed[0], muxed[1], muxed[2]);
      buffer.changeType(TYPES.webm);
      await append(buffer, webm[0], webm[2], webm[1]);
    },
  },

  'offsets, windows and modes': {
    offsets: async ({ add, append, video }) => {
      const buffer = add('video');
      await append(buffer, video[0]);
      for (const offset of [10, 10.48, 0.2, 10.24, 0.72, 1.3, 9.8, -0.2]) {
        buffer.timestampOffset = offset;
        await append(buffer, video[1]);
      }
    },
    'a window on video': async ({ add, append, video }) => {
      const buffer = Object.assign(add('video'), { appendWindowStart: 0.1, appendWindowEnd: 1.25 });
      await append(buffer, ...video);
    },
    'a window on sound': async ({ add, append, sound }) => {
      const buffer = Object.assign(add('sound'), { appendWindowStart: 0.1, appendWindowEnd: 1.25 });
      await append(buffer, ...sound);
    },
    'a window on both': async ({ add, append, muxed }) => {
      const buffer = Object.assign(add('muxed'), { appendWindowStart: 0.5, appendWindowEnd: 3.5 });
      await append(buffer, ...muxed);
    },
    'sequence mode': async ({ add, append, video }) => {
      const buffer = Object.assign(add('video'), { mode: 'sequence' });
      await append(buffer, video[0], video[3], video[1], video[1], video[2]);
      buffer.timestampOffset = 7;
      await append(buffer, video[2]);
      buffer.abort();
      await append(buffer, video[3]);
      buffer.mode = 'segments';
      await append(buffer, video[1]);
    },
    'sequence mode on both': async ({ add, append, muxed: m }) => {
      await append(Object.assign(add('muxed'), { mode: 'sequence' }), m[0], m[3], m[1], m[2]);
    },
  },

  'removals and aborts': {
    removals: async ({ add, append, remove, muxed }) => {
      const buffer = add('muxed');
      await append(buffer, ...muxed);
      for (const [start, end] of [
        [2.5, 2.6],
        [0, 0.5],
        [4.08, 5.08],
        [5.9, Infinity],
        [1.3, 4],
      ])
        await remove(buffer, start, end);
      await append(buffer, muxed[3], muxed[2]);
    },
    'a removal in the middle of an append': async ({ add, append, remove, video }) => {
      const buffer = add('video');
      await append(buffer, video[0], video[1], video[2].subarray(0, -100));
      await remove(buffer, 0.48, 2);
      await append(buffer, video[2].subarray(-100), video[3]);
    },
    'an abort of half a segment': async ({ add, append, video, attempt, log }) => {
      const buffer = Object.assign(add('video'), { appendWindowEnd: 9 });
      await append(buffer, video[0], video[1].subarray(0, -100));
      attempt(() => (buffer.timestampOffset = 1));
      attempt(() => (buffer.mode = 'sequence'));
      buffer.abort();
      log.push(buffer.appendWindowEnd);
      await append(buffer, video[3]);
    },
    'an abort of an append': async ({ add, append, video }) => {
      const buffer = add('video');
      await append(buffer, video[0]);
      buffer.appendBuffer(video[1]);
      buffer.abort();
      await once(buffer, 'updateend');
      await append(buffer, video[2]);
    },
    'a source buffer that is removed': async ({ add, append, video, source, attempt }) => {
      const [buffer, other] = [add('video'), add('sound')];
      await append(buffer, video[0]);
      buffer.appendBuffer(video[1]);
      source.removeSourceBuffer(buffer);
      attempt(() => source.removeSourceBuffer(buffer));
      attempt(() => buffer.appendBuffer(video[1]));
      source.removeSourceBuffer(other);
    },
    detaching: async ({ add, append, video, element, source, reach, log }) => {
      await append(add('video'), ...video);
      await reach('canplaythrough');
      element.removeAttribute('src');
      element.load();
      await reach('emptied');
      log.push(source.sourceBuffers.length);
      element.src = URL.createObjectURL(source);
      await once(source, 'sourceopen');
      await append(add('video'), video[0], video[2]);
    },
  },

  'durations and ends': {
    durations: async ({ add, append, video, source, attempt, note, reach }) => {
      const buffer = add('video');
      source.duration = 0.5;
      await append(buffer, ...video);
      await reach('canplaythrough');
      for (const duration of [20, 1, 1.42, -1, NaN, Infinity]) {
        attempt(() => (source.duration = duration));
        note();
      }
    },
    'an end that is taken back': async ({ add, append, remove, video, source, attempt }) => {
      const buffer = add('video');
      await append(buffer, video[0], video[1]);
      source.endOfStream();
      attempt(() => source.endOfStream());
      attempt(() => buffer.abort());
      await append(buffer, video[2]);
      source.endOfStream();
      await remove(buffer, 0.48, 1);
      source.endOfStream();
      buffer.timestampOffset = 1;
    },
    'an end before the time that is sought': async ({ add, append, video, source, element, reach, log }) => {
      source.duration = 10;
      await append(add('video'), ...video);
      await reach('canplaythrough');
      element.currentTime = 5;
      await reach('seeking');
      source.endOfStream();
      await once(element, 'seeked');
      log.push(element.currentTime);
    },
    'live ranges': async ({ add, append, muxed, source, reach, attempt }) => {
      await append(add('muxed'), muxed[0], muxed[3]);
      await reach('loadedmetadata');
      source.setLiveSeekableRange(1, 2.5);
      await reach('loadedmetadata');
      source.setLiveSeekableRange(4, 9);
      await reach('loadedmetadata');
      attempt(() => source.setLiveSeekableRange(2, 1));
      source.clearLiveSeekableRange();
      await reach('loadedmetadata');
    },
    'playing into a stall, and on to the end': async ({ add, append, video, source, element, reach }) => {
      const buffer = add('video');
      await append(buffer, video[0], video[1]);
      await reach('canplaythrough');
      await element.play();
      await reach('waiting');
      await append(buffer, video[2], video[3]);
      source.endOfStream();
      await reach('ended');
    },
    'a seek outside the buffer': async ({ add, append, muxed, source, element, reach }) => {
      const buffer = add('muxed');
      source.duration = 6;
      await append(buffer, muxed[0], muxed[1]);
      await reach('canplaythrough');
      element.currentTime = 3.5;
      await reach('seeking');
      await append(buffer, muxed[4]);
      await reach('canplaythrough', 2);
    },
  },

  'random calls': Object.fromEntries(
    ['video', 'sound', 'muxed'].flatMap((kind) =>
      Array.from({ length: RANDOM_SCRIPTS }, (_, seed) => [
        `${kind} ${seed + 1}`,
        `(tools) => (${callAtRandom})(tools, '${kind}', ${seed + 1})`,
      ]),
    ),
  ),

  errors: {
    'wrong calls': async ({ add, append, video, source, attempt, done, reach }) => {
      for (const type of ['', 'video/mp4', 'video/avi', 'video/mp4; codecs="none"', 'audio/mp4; codecs="avc1.64000a"'])
        attempt(() => add(type));
      const buffer = add('video');
      attempt(() => buffer.remove(0, 1));
      attempt(() => buffer.appendBuffer('text'));
      buffer.appendBuffer(video[0]);
      attempt(() => buffer.appendBuffer(video[1]));
      attempt(() => (buffer.timestampOffset = 1));
      attempt(() => (source.duration = 1));
      attempt(() => source.endOfStream());
      await done(buffer);
      await append(buffer, video[1]);
      await reach('canplaythrough');
      attempt(() => add('sound'));
      attempt(() => buffer.remove(-1, 1));
      attempt(() => buffer.remove(0.2, 0.2));
      attempt(() => (buffer.appendWindowStart = -1));
      attempt(() => (buffer.appendWindowEnd = NaN));
      attempt(() => (buffer.timestampOffset = Infinity));
      attempt(() => buffer.changeType(''));
      attempt(() => buffer.changeType('video/avi'));
      attempt(() => source.endOfStream('other'));
      buffer.remove(0, 1);
      attempt(() => buffer.abort());
      await done(buffer);
    },
    'too much at once': async ({ add, append, sound, attempt }) => {
      const buffer = add('sound');
      await append(buffer, sound[0], sound[1]);
      attempt(() => buffer.appendBuffer(new Uint8Array(13 * 2 ** 20)));
      await append(buffer, sound[2]);
    },
    'noise at first': async ({ add, append, reach }) => {
      await append(add('video'), new Uint8Array(500).fill(255));
      await reach('error');
    },
    'a box of an unknown kind': async ({ add, append, reach }) => {
      await append(add('video'), Uint8Array.of(0, 0, 0, 9, 97, 98, 99, 100, 0));
      await reach('error');
    },
    // Once it has its metadata, Chromium's element does not always report an append error.
    'noise later': async ({ add, append, video, reach }) => {
      const buffer = add('video');
      await append(buffer, video[0], video[1]);
      await reach('canplaythrough');
      await append(buffer, new Uint8Array(500).fill(255));
    },
    'media before the initialization segment': async ({ add, append, video, reach }) => {
      await append(add('video'), video[1]);
      await reach('error');
    },
    'a file that is not fragmented': async ({ add, append, whole, reach }) => {
      await append(add('muxed'), whole);
      await reach('error');
    },
    'another codec than the type': async ({ add, append, hevc, reach }) => {
      await append(add('video'), hevc[0]);
      await reach('error');
    },
    'other tracks than before': async ({ add, append, video, muxed, reach }) => {
      const buffer = add('muxed');
      await append(buffer, muxed[0], muxed[1]);
      await reach('canplaythrough');
      await append(buffer, video[0]);
    },
    'a fragment without its time': async ({ add, append, video, reach, find }) => {
      const [buffer, segment] = [add('video'), video[2].slice()];
      segment.set(new TextEncoder().encode('free'), find(segment, 'tfdt'));
      await append(buffer, video[0], video[1]);
      await reach('canplaythrough');
      await append(buffer, segment);
    },
    'an end with a network error': async ({ add, append, video, source, reach }) => {
      await append(add('video'), ...video);
      await reach('canplaythrough');
      source.endOfStream('network');
      await reach('error');
    },
    'an end with a decode error, at once': async ({ source, reach, note }) => {
      source.endOfStream('decode');
      note();
      await reach('error');
    },
    'an end before any data': async ({ add, source, reach, note }) => {
      add('video');
      source.endOfStream();
      note();
      await reach('error');
    },
  },
};
