import { md5 } from '@noble/hashes/legacy.js';
import { readPictures } from '../../../src/entries/codec.js';

const threads = Number(new URLSearchParams(location.search).get('threads')) || undefined;

async function md5Of(stream: ArrayBuffer): Promise<string> {
  const hash = md5.create();
  let samples = new Uint8Array();
  for await (const picture of readPictures(new Uint8Array(stream), { threads, blocks: true })) {
    if (samples.length !== picture.allocationSize()) samples = new Uint8Array(picture.allocationSize());
    picture.copyTo(samples);
    picture.close();
    hash.update(samples);
  }
  return Array.from(hash.digest(), (byte) => byte.toString(16).padStart(2, '0')).join('');
}

for (let result = ''; ;) {
  const answer = await fetch('/next', { method: 'POST', body: result });
  if (answer.status !== 200) break;
  result = await md5Of(await answer.arrayBuffer()).catch(String);
}
document.querySelector('p')!.textContent = 'Done.';
