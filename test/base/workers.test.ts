import { Worker as NodeWorker } from 'node:worker_threads';
import { afterEach, describe, expect, it, vi } from 'vitest';
import { MvVideoError } from '../../src/base/errors.js';
import { postNews, serve, startWorker, WorkerClient } from '../../src/base/workers.js';

afterEach(() => vi.unstubAllGlobals());

const deliver = (target, message) => {
  const data = structuredClone(message);
  setImmediate(() => target.dispatchEvent(new MessageEvent('message', { data })));
};

/** A web worker whose script, which serves `methods`, runs on this thread. */
function webWorker(methods = {}) {
  const scope = new EventTarget();
  const worker = Object.assign(new EventTarget(), {
    postMessage: (message) => deliver(scope, message),
    terminate: vi.fn(),
    raise: (message?) => worker.dispatchEvent(Object.assign(new Event('error', { cancelable: true }), { message })),
  });
  vi.stubGlobal('addEventListener', scope.addEventListener.bind(scope));
  vi.stubGlobal('postMessage', (message) => deliver(worker, message));
  serve(methods);
  return worker;
}

function clientOf(methods) {
  const [worker, news, failures] = [webWorker(methods), [], []];
  const recipe = { name: 'test worker', create: () => worker };
  const client = new WorkerClient(recipe, news.push.bind(news), failures.push.bind(failures));
  return { worker, client, news, failures };
}

const failureOf = (create) =>
  new Promise((failure) => startWorker({ name: 'test worker', create }, { message() {}, failure }));

const loadFailed = (reason) => ({
  code: 'load-failed',
  message: expect.stringContaining(`The test worker could not run: ${reason}. Check that`),
});

describe('a worker fails with load-failed', () => {
  it('when the browser refuses to make it', async () => {
    const failure = failureOf(() => {
      throw new DOMException('Access is denied.', 'SecurityError');
    });
    expect(await failure).toMatchObject(loadFailed('Access is denied'));
  });

  it.each([
    [undefined, 'its script did not load'],
    ['Uncaught RangeError', 'Uncaught RangeError'],
  ])('when it raises %s, which goes no further', async (message, reason) => {
    const worker = webWorker();
    const failure = failureOf(() => worker);
    expect(worker.raise(message)).toBe(false);
    expect(await failure).toMatchObject(loadFailed(reason));
    expect(worker.terminate).toHaveBeenCalled();
  });

  it('when it crashes in Node', async () => {
    const failure = failureOf(() => new NodeWorker('throw new Error("out of luck")', { eval: true }));
    expect(await failure).toMatchObject(loadFailed('out of luck'));
  });
});

describe('calls', () => {
  it('get their own answers when they overlap', async () => {
    const { client } = clientOf({ echo: (value, wait) => new Promise((resolve) => setTimeout(resolve, wait, value)) });
    const answers = Promise.all([client.call('echo', ['slow', 20]), client.call('echo', ['quick', 0])]);
    expect(await answers).toEqual(['slow', 'quick']);
  });

  it('are answered after their news', async () => {
    const { client, news } = clientOf({ count: () => [0, 1].forEach((share) => postNews(share)) });
    await client.call('count', []);
    expect(news).toEqual([0, 1]);
  });

  it('reject with what was thrown, and keep its code', async () => {
    const { client } = clientOf({
      ours: () => Promise.reject(new MvVideoError('network', 'No way.')),
      other: () => Promise.reject(new RangeError('Too far.')),
    });
    await expect(client.call('ours', [])).rejects.toStrictEqual(new MvVideoError('network', 'No way.'));
    await expect(client.call('other', [])).rejects.toMatchObject({ name: 'RangeError', message: 'Too far.' });
  });

  it('reject once the worker has failed, also those that come later', async () => {
    const { client, worker, failures } = clientOf({ wait: () => new Promise(() => {}) });
    const pending = client.call('wait', []);
    worker.raise('crash');
    worker.raise('another');
    await expect(pending).rejects.toMatchObject(loadFailed('crash'));
    await expect(client.call('wait', [])).rejects.toMatchObject(loadFailed('crash'));
    expect(failures).toHaveLength(1);
  });

  it('are aborted by close(), after which no news comes', async () => {
    const { client, worker, news } = clientOf({ tell: () => postNews('late') });
    const pending = client.call('tell', []);
    client.close();
    await expect(pending).rejects.toMatchObject({ name: 'AbortError' });
    await new Promise((resolve) => worker.addEventListener('message', resolve));
    expect(news).toEqual([]);
  });
});
