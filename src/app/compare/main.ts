import { ROLES } from '../../../components/compare/compared.js';
import type { Compared, Inputs } from '../../../components/compare/compared.js';
import type { SideMaps } from '../../../components/compare/error-maps.js';
import '../../../components/compare/mv-compare-inputs.js';
import { MvComparison } from '../../../components/compare/mv-comparison.js';
import { messageOf } from '../../base/errors.js';
import { isAbort } from '../../base/waiting.js';
import { WorkerClient } from '../../base/workers.js';
import type { WorkerRecipe } from '../../base/workers.js';
import { WRITE_DELAY_MS } from '../address.js';
import { acceptDrops } from '../file-drop.js';
import { announce, byId, copyLink } from '../page-parts.js';
import type { Differ } from './diff-worker.js';
import { readComparisonLink, writeComparisonLink } from './link.js';
import type { SharedComparison } from './link.js';

type Client = WorkerClient<Differ, number>;

const DIFF_WORKER: WorkerRecipe = {
  name: "comparison's worker",
  create: () => new Worker(new URL('./diff-worker.js', import.meta.url), { type: 'module' }),
};

const form = byId('inputs') as HTMLElementTagNameMap['mv-compare-inputs'];
const progress = byId('progress') as HTMLProgressElement;

/** Each comparison has a worker of its own, so that ending it frees everything. */
let worker: Client | undefined;
let shown: { inputs: Inputs; compared: Compared; element: MvComparison } | undefined;
/** A link whose view is not on screen yet. */
let pending: SharedComparison | undefined;
let addressTimer: ReturnType<typeof setTimeout> | undefined;

function showForm(isOpen: boolean): void {
  form.hidden = !isOpen;
  byId('files').ariaExpanded = String(isOpen);
}

function stop(problem = ''): void {
  worker?.close();
  worker = shown = undefined;
  byId('result').replaceChildren();
  byId('error').textContent = problem;
  byId('working').hidden = byId('files').hidden = byId('copy-link').hidden = true;
  showForm(true);
}

/** A worker would resolve a relative URL against its own script. */
function absolute(inputs: Inputs): Inputs {
  const given = Object.entries(inputs).filter(([, input]) => input);
  return Object.fromEntries(
    given.map(([role, input]) => [
      role,
      typeof input === 'string' ? (URL.parse(input, location.href)?.href ?? input) : input,
    ]),
  );
}

function measure(client: Client, inputs: Inputs, { facts, reference, sides }: Compared, at: number): Promise<SideMaps> {
  const size = { width: facts.width, height: facts.height };
  const original = inputs[reference.role];
  const maps = sides.map(({ role, quality, pictures }) => {
    const input = inputs[role];
    if (!quality || !original || !input) return undefined;
    return client.call('map', [
      { input: original, index: reference.indices[at] },
      { input, index: pictures[at].index },
      size,
    ]);
  });
  return Promise.all(maps);
}

async function start(): Promise<void> {
  stop();
  const { inputs } = form;
  const reachable = absolute(inputs);
  if (pending && !isOf(pending, inputs)) pending = undefined;
  showForm(false);
  byId('working').hidden = false;
  progress.removeAttribute('value');
  const client: Client = (worker = new WorkerClient(DIFF_WORKER, (share) => (progress.value = share)));
  try {
    const compared = await client.call('compare', [reachable]);
    const element = new MvComparison(compared, reachable, (position) => measure(client, reachable, compared, position));
    shown = { inputs, compared, element };
    byId('working').hidden = true;
    byId('files').hidden = byId('copy-link').hidden = false;
    byId('result').replaceChildren(element);
    showPending();
    await element.updateComplete;
    element.querySelector('h2')?.focus({ preventScroll: true });
  } catch (error) {
    if (!isAbort(error)) stop(messageOf(error));
  }
}

/** Whether these are the inputs that a link names. */
function isOf({ urls, files }: SharedComparison, inputs: Inputs): boolean {
  return ROLES.every((role) => {
    const input = inputs[role];
    return input instanceof File ? input.name === files[role] : input === urls[role] && !files[role];
  });
}

function showPending(): void {
  if (!shown || !pending) return;
  const position = shown.compared.reference.indices.indexOf(pending.picture ?? -1);
  shown.element.view.change({ ...pending.view, position: Math.max(0, position) });
  pending = undefined;
}

function follow(link: SharedComparison): void {
  pending = link;
  if (shown && isOf(link, shown.inputs)) return showPending();
  stop();
  Object.assign(form, { inputs: link.urls, awaited: link.files });
  if (form.isComplete) void start();
}

/** Brings the address up to date, and returns the names of the files that it needs. */
function writeAddress(): string[] {
  clearTimeout(addressTimer);
  addressTimer = undefined;
  if (!shown) return [];
  const { position, ...view } = shown.element.view.state;
  const link: SharedComparison = { urls: {}, files: {}, picture: shown.compared.reference.indices[position], view };
  for (const role of ROLES) {
    const input = shown.inputs[role];
    if (input instanceof File) link.files[role] = input.name;
    else if (input) link.urls[role] = input;
  }
  history.replaceState(null, '', `#${writeComparisonLink(link)}`);
  return Object.values(link.files);
}

form.addEventListener('choose', start);
byId('result').addEventListener('statechange', () => (addressTimer ??= setTimeout(writeAddress, WRITE_DELAY_MS)));
byId('files').addEventListener('click', () => showForm(Boolean(form.hidden)));
byId('cancel').addEventListener('click', () => {
  stop();
  announce('Cancelled.');
});
byId('copy-link').addEventListener('click', () => {
  const files = writeAddress();
  void copyLink(location.href, files);
});
addEventListener('hashchange', ({ newURL }) => follow(readComparisonLink(new URL(newURL).hash)));
acceptDrops(byId('drop-hint'), (...files) => form.take(files));

follow(readComparisonLink(location.hash));
