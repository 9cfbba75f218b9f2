import '../entries/element.js';
import { Address } from './address.js';
import { acceptDrops } from './file-drop.js';
import { byId, copyLink } from './page-parts.js';
import { inspectorOf, lendKeys } from './player-parts.js';
import { readLink } from './share-link.js';
import type { SharedView } from './share-link.js';

const SAMPLE = 'sample.mp4';

const video = document.querySelector('mv-video')!;
const picker = document.querySelector<HTMLInputElement>('#file')!;
const urlField = document.querySelector<HTMLInputElement>('#url')!;

/** A file, a URL, or else the sample. */
let source: File | string | undefined;
/** A link that is not on screen yet: its picture is on its way, or its file has to be opened. */
let pending: SharedView | undefined;

/** Says which file a link waits for, if any. What fails to play, the player tells itself. */
function askFor(file: string | undefined): void {
  byId('error').textContent = file
    ? `This link shows a view of the file “${file}”. Open or drop that file to see it.`
    : '';
  byId('show-sample').hidden = !source && !file;
}

function mayStartByItself(): boolean {
  return !matchMedia('(prefers-reduced-motion: reduce)').matches;
}

function load(wanted: typeof source, autoplay: boolean): void {
  source = wanted;
  byId('source-name').textContent = (source instanceof File ? source.name : source) ?? 'Sample';
  urlField.value = typeof source === 'string' ? source : '';
  video.autoplay = autoplay && mayStartByItself();
  // In this order, the URL from before a file is not fetched again.
  if (!(source instanceof File)) video.src = source ?? SAMPLE;
  if (source instanceof File || video.srcObject) video.srcObject = source instanceof File ? source : null;
}

function open(wanted?: File | string): void {
  if (wanted instanceof File && wanted.name === pending?.file) return void follow(pending, wanted);
  pending = undefined;
  // A new source plays, and the earlier stages are there only for a still picture.
  video.view = { zoom: 1, centre: null, stage: 'output' };
  load(wanted, true);
  askFor(undefined);
}

async function follow(link: SharedView, file = source instanceof File ? source : undefined): Promise<void> {
  pending = link;
  const needsFile = link.file !== undefined && link.file !== file?.name;
  const wanted = link.file === undefined ? link.src : needsFile ? undefined : file;
  if (wanted !== source || video.error || !video.src) load(wanted, link.picture === undefined && !needsFile);
  askFor(needsFile ? link.file : undefined);
  if (needsFile) return;
  if (link.pin || link.tab) video.inspect = true;
  video.view = link.view;
  // If either fails, the player itself says why.
  if (link.picture !== undefined) {
    video.pause();
    await video.seekToFrame(link.picture).catch(() => undefined);
  } else if (mayStartByItself()) video.play().catch(() => undefined);
  await video.whenPainted().catch(() => undefined);
  if (pending !== link || video.readyState === 0) return;
  const inspector = inspectorOf(video);
  if (inspector) inspector.bookmark = link;
  pending = undefined;
}

function current(): SharedView | undefined {
  if (pending) return undefined;
  const picture = video.paused && video.readyState > 0 ? video.frameIndex : undefined;
  const { tab, pin } = inspectorOf(video)?.bookmark ?? {};
  const origin = source instanceof File ? { file: source.name } : { src: source };
  // A pin pauses, so it has no place in a link that plays.
  return { ...origin, picture, view: video.view, tab, pin: picture === undefined ? undefined : pin };
}

/** A link that is not on screen yet is passed on as it came. */
async function share(): Promise<void> {
  if (!pending) video.pause();
  const link = address.write();
  const { file } = readLink(new URL(link).hash);
  await copyLink(link, file ? [file] : []);
}

const address = new Address(video, { current, follow });

// A link whose source failed gets its turn when another try succeeds.
video.addEventListener('error', () => {
  const link = pending;
  const resume = (): void => void (link && link === pending && follow(link));
  video.addEventListener('loadeddata', resume, { once: true });
});
byId('open').addEventListener('click', () => picker.click());
byId('show-sample').addEventListener('click', () => open());
byId('copy-link').addEventListener('click', share);
byId('url-form').addEventListener('submit', (event) => {
  event.preventDefault();
  open(urlField.value.trim());
  // From here on, keys are for the player.
  video.focus({ preventScroll: true });
});
picker.addEventListener('change', () => {
  if (picker.files?.length) open(picker.files[0]);
  // Otherwise choosing the same file again would be no change.
  picker.value = '';
});
acceptDrops(byId('drop-hint'), open);
lendKeys(video);

void follow(readLink(location.hash));
