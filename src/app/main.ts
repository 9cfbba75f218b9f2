import '../index.js';
import { Address } from './address.js';
import { acceptDrops } from './file-drop.js';
import { readLink } from './share-link.js';
import type { SharedView } from './share-link.js';

const SAMPLE = 'sample.mp4';

const video = document.querySelector('mv-video')!;
const picker = document.querySelector<HTMLInputElement>('#file')!;
const urlField = document.querySelector<HTMLInputElement>('#url')!;
const byId = (id: string): HTMLElement => document.getElementById(id)!;

/** A file, a URL, or else the sample. */
let source: File | string | undefined;
/** A link that is not on screen yet: its picture is on its way, or its file has to be opened. */
let pending: SharedView | undefined;

function tell(problem: string): void {
  byId('error').textContent = problem;
}

function mayStartByItself(): boolean {
  return !matchMedia('(prefers-reduced-motion: reduce)').matches;
}

function load(wanted: typeof source, autoplay: boolean): void {
  source = wanted;
  byId('source-name').textContent = (source instanceof File ? source.name : source) ?? 'Sample';
  byId('show-sample').hidden = !source;
  urlField.value = typeof source === 'string' ? source : '';
  video.autoplay = autoplay && mayStartByItself();
  // In this order, the URL from before a file is not fetched again.
  if (!(source instanceof File)) video.src = source ?? SAMPLE;
  if (source instanceof File || video.srcObject) video.srcObject = source instanceof File ? source : null;
}

function open(wanted?: File | string): void {
  if (wanted instanceof File && wanted.name === pending?.file) return void follow(pending, wanted);
  pending = undefined;
  tell('');
  video.view = { zoom: 1, centre: null };
  load(wanted, true);
}

async function follow(link: SharedView, file = source instanceof File ? source : undefined): Promise<void> {
  pending = link;
  const needsFile = link.file !== undefined && link.file !== file?.name;
  tell(needsFile ? `This link shows a view of the file “${link.file}”. Open or drop that file to see it.` : '');
  const wanted = link.file === undefined ? link.src : needsFile ? undefined : file;
  if (wanted !== source || video.error || !video.src) load(wanted, link.picture === undefined && !needsFile);
  if (needsFile) return;
  video.view = link.view;
  // If either fails, the player itself says why.
  if (link.picture !== undefined) {
    video.pause();
    await video.seekToFrame(link.picture).catch(() => undefined);
  } else if (mayStartByItself()) video.play().catch(() => undefined);
  if (pending === link && !video.error) pending = undefined;
}

function current(): SharedView | undefined {
  if (pending) return undefined;
  const picture = video.paused && video.readyState > 0 ? video.frameIndex : undefined;
  return { ...(source instanceof File ? { file: source.name } : { src: source }), picture, view: video.view };
}

async function copyLink(): Promise<void> {
  video.pause();
  pending = undefined;
  const link = address.write();
  const note = source instanceof File ? `Link copied. It needs the file “${source.name}” too.` : 'Link copied.';
  try {
    await navigator.clipboard.writeText(link);
    byId('status').textContent = note;
  } catch {
    byId('status').textContent = 'Copy the link from the address bar.';
  }
}

const address = new Address(video, { current, follow, changed: () => (byId('status').textContent = '') });

video.addEventListener('error', () => tell(video.error?.message ?? ''));
byId('open').addEventListener('click', () => picker.click());
byId('show-sample').addEventListener('click', () => open());
byId('copy-link').addEventListener('click', copyLink);
byId('url-form').addEventListener('submit', (event) => {
  event.preventDefault();
  open(urlField.value.trim());
});
picker.addEventListener('change', () => {
  if (picker.files?.length) open(picker.files[0]);
  // Otherwise choosing the same file again would be no change.
  picker.value = '';
});
acceptDrops(byId('drop-hint'), open);

void follow(readLink(location.hash));
