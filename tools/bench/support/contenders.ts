// The decoders that run on WebAssembly, the same in Node and in a browser's worker. Only ogv.js copies pictures
// out, which it cannot leave undone.
import { openMedia, readPictures } from '../../../src/entries/codec.js';

export type Contender = { decoder: 'mv-video'; threads: number; blocks?: boolean } | { decoder: keyof typeof PEERS };

const PEERS = { '@ffmpeg/core': prepareFfmpeg, '@hevcjs/core': prepareHevcjs, ogv: prepareOgv };

/** Reads a file of tools/bench/peers/node_modules. */
export type ReadPeerFile = (path: string) => Promise<Uint8Array<ArrayBuffer>>;

/** Returns a function that decodes the whole clip once, and gives the milliseconds that it took. */
export async function prepare(
  contender: Contender,
  clip: Uint8Array,
  read: ReadPeerFile,
): Promise<() => Promise<number>> {
  // Or the first to be timed would pay for the dev server's work on the modules.
  if (contender.decoder === 'mv-video') await decodeWithOurs(clip, contender, 1);
  const decode =
    contender.decoder === 'mv-video'
      ? () => decodeWithOurs(clip, contender)
      : await PEERS[contender.decoder](clip, read);
  return async () => {
    const start = performance.now();
    if ((await decode()) === 0) throw new Error(`${contender.decoder} decoded no picture.`);
    return performance.now() - start;
  };
}

async function decodeWithOurs(
  clip: Uint8Array,
  options: { threads: number; blocks?: boolean },
  limit = Infinity,
): Promise<number> {
  let pictures = 0;
  for await (const picture of readPictures(clip, options)) {
    picture.close();
    if (++pictures === limit) break;
  }
  return pictures;
}

/** Each peer ships a classic Emscripten script that defines one factory. */
async function instantiate<Module>(read: ReadPeerFile, path: string, factory: string, settings = {}): Promise<Module> {
  const script = new TextDecoder().decode(await read(`${path}.js`));
  const compiled = await WebAssembly.compile(await read(`${path}.wasm`));
  // It is told that it runs in a worker, whatever the runtime.
  const scope = {
    location: { href: '' },
    WorkerGlobalScope: Object,
    importScripts() {},
    WebAssembly,
    Int32Array,
    Float64Array,
  };
  const names = ['self', 'globalThis', 'importScripts', 'process'];
  const create = new Function(...names, `${script}; return ${factory};`)(scope, scope, scope.importScripts);
  return create({
    ...settings,
    async instantiateWasm(imports: WebAssembly.Imports, done: (instance: WebAssembly.Instance) => void) {
      done(await WebAssembly.instantiate(compiled, imports));
    },
  });
}

interface FfmpegModule {
  FS: { writeFile(name: string, data: Uint8Array): void };
  setLogger(log: (entry: { message: string }) => void): void;
  exec(...args: string[]): number;
  reset(): void;
}

async function prepareFfmpeg(clip: Uint8Array, read: ReadPeerFile): Promise<() => number> {
  const ffmpeg = await instantiate<FfmpegModule>(read, '@ffmpeg/core/dist/umd/ffmpeg-core', 'createFFmpegCore');
  let pictures = 0;
  ffmpeg.FS.writeFile('clip', clip);
  ffmpeg.setLogger(({ message }) => (pictures = Number(/frame= *(\d+)/.exec(message)?.[1] ?? pictures)));
  return () => {
    ffmpeg.exec('-threads', '1', '-i', 'clip', '-vsync', 'passthrough', '-f', 'null', '-');
    ffmpeg.reset();
    return pictures;
  };
}

async function demux(clip: Uint8Array): Promise<{ codec: string; chunks: Uint8Array[] }> {
  const chunks: Uint8Array[] = [];
  const media = await openMedia(clip);
  for await (const { data } of media.video.chunks()) chunks.push(data);
  media.close();
  return { codec: media.video.codec, chunks };
}

interface HevcjsModule {
  HEAPU8: Uint8Array;
  cwrap(name: string, result: 'number', types: string[]): (...args: number[]) => number;
}

async function prepareHevcjs(clip: Uint8Array, read: ReadPeerFile): Promise<() => number> {
  const module = await instantiate<HevcjsModule>(read, '@hevcjs/core/dist/wasm/hevc-decode', 'HEVCDecoderModule');
  const call = (name: string, ...args: number[]): number =>
    module.cwrap(
      name,
      'number',
      args.map(() => 'number'),
    )(...args);
  const { chunks } = await demux(clip);
  const input = call('malloc', Math.max(...chunks.map(({ length }) => length)));
  const count = call('malloc', 4);
  return () => {
    const decoder = call('hevc_decoder_create');
    for (const chunk of chunks) {
      module.HEAPU8.set(chunk, input);
      if (call('hevc_decoder_feed', decoder, input, chunk.length) !== 0)
        throw new Error('@hevcjs/core refused the clip.');
      call('hevc_decoder_drain', decoder, count);
    }
    call('hevc_decoder_flush', decoder);
    call('hevc_decoder_destroy', decoder);
    return chunks.length;
  };
}

interface OgvModule {
  frameBuffer: object | null;
  init(done: () => void): void;
  processFrame(data: Uint8Array, done: (isDecoded: number) => void): void;
  recycleFrame(frame: object): void;
}

/** The fastest that run on one thread. Those of AV1 in version 1.9.0 trap, and older ones have no SIMD. */
const OGV_BUILDS: Record<string, [path: string, factory: string]> = {
  vp9: ['ogv/dist/ogv-decoder-video-vp9-simd-wasm', 'OGVDecoderVideoVP9SIMDW'],
  av1: ['ogv-1.8/dist/ogv-decoder-video-av1-wasm', 'OGVDecoderVideoAV1W'],
};

async function prepareOgv(clip: Uint8Array, read: ReadPeerFile): Promise<() => number> {
  const { codec, chunks } = await demux(clip);
  const [path, factory] = OGV_BUILDS[codec];
  const ogv = await instantiate<OgvModule>(read, path, factory, { videoFormat: {} });
  ogv.init(() => {});
  return () => {
    let pictures = 0;
    for (const chunk of chunks) {
      ogv.processFrame(chunk, () => {});
      if (!ogv.frameBuffer) continue;
      ogv.recycleFrame(ogv.frameBuffer);
      ogv.frameBuffer = null;
      pictures++;
    }
    return pictures;
  };
}
