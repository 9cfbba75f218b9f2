// A browser's worker that holds one contender, and decodes its clip whenever it is asked.
import { prepare } from './contenders.js';
import type { Contender } from './contenders.js';

async function download(path: string): Promise<Uint8Array<ArrayBuffer>> {
  return new Uint8Array(await (await fetch(`/file?${encodeURIComponent(path)}`)).arrayBuffer());
}

let decode: (() => Promise<number>) | undefined;
addEventListener('message', async ({ data }: MessageEvent<Contender>) => {
  try {
    decode ??= await prepare(data, await download('clip'), download);
    postMessage(await decode());
  } catch (error) {
    reportError(error);
  }
});
