import '../index.js';
import { acceptDrops } from './file-drop.js';
import { showLayerCards } from './layer-cards.js';
import { showPictureFacts } from './picture-facts.js';

const video = document.querySelector('mv-video')!;
const picker = document.querySelector<HTMLInputElement>('#file')!;
const byId = (id: string): HTMLElement => document.getElementById(id)!;

/** Plays a file, or else the sample. */
function open(file?: File): void {
  byId('source-name').textContent = file?.name ?? 'Sample';
  byId('show-sample').hidden = !file;
  byId('error').textContent = '';
  // Without a file the tag falls back to its `src`.
  video.srcObject = file ?? null;
}

video.autoplay = !matchMedia('(prefers-reduced-motion: reduce)').matches;
video.addEventListener('error', () => (byId('error').textContent = video.error?.message ?? ''));

byId('open').addEventListener('click', () => picker.click());
byId('show-sample').addEventListener('click', () => open());
picker.addEventListener('change', () => {
  if (picker.files?.length) open(picker.files[0]);
  // Otherwise choosing the same file again would be no change.
  picker.value = '';
});
acceptDrops(byId('drop-hint'), open);

showLayerCards(byId('layers'), video);
showPictureFacts(byId('facts'), video);
