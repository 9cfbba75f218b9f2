import { TASK_RING_SIZE, TaskQueue, TaskResult } from '../../core/common/task-structures.js';
import { instantiateCore, loadCoreModule } from './core-module.js';
import type { CoreBinary, CoreExports } from './core-module.js';
import { Heap, PAGE_BYTES } from './heap.js';
import { Struct } from './struct.js';

/** 2 GB. Some devices refuse to reserve that much for a shared memory, and get the most that they allow. */
const MAX_PAGES = 32_768;
const FEWEST_PAGES = 2048;
/** Enough for the tables of any core. A page costs nothing until it is touched. */
const INITIAL_PAGES = 12;
const queueStruct = new Struct(TaskQueue);

/** The compiled core with a memory and a queue of tasks in it. */
export class Core {
  readonly heap: Heap;
  readonly queue: number;

  static async create(binary: CoreBinary, shared: boolean): Promise<Core> {
    const module = await loadCoreModule(binary, shared);
    const memory = createMemory(shared);
    return new Core(binary, module, memory, await instantiateCore(module, memory));
  }

  private constructor(
    readonly binary: CoreBinary,
    readonly module: WebAssembly.Module,
    memory: WebAssembly.Memory,
    readonly exports: CoreExports,
  ) {
    this.heap = new Heap(memory, exports.firstFreeAddress());
    this.queue = this.heap.allocate(queueStruct.bytes + 4 * TASK_RING_SIZE).address;
    exports.initTables();
    exports.initThread(this.allocateScratch());
  }

  /** The index in `heap.words` of the count of tasks added, on which idle threads sleep. */
  get taskCountWord(): number {
    return queueStruct.wordOf(this.queue, 'added');
  }

  /** Half of the ring is kept for pictures that come as a single task, and so always fit. */
  hasRoomFor(tasks: number): boolean {
    const waiting =
      (queueStruct.read(this.heap, this.queue, 'added') - queueStruct.read(this.heap, this.queue, 'taken')) | 0;
    return waiting + tasks <= TASK_RING_SIZE / 2;
  }

  allocateScratch(): number {
    return this.heap.allocateZeroed(this.exports.scratchBytes()).address;
  }

  addTasks(tasks: number[]): void {
    const { words } = this.heap;
    const ring = (this.queue + queueStruct.bytes) >>> 2;
    let added = words[this.taskCountWord];
    for (const task of tasks) words[ring + (added++ & (TASK_RING_SIZE - 1))] = task;
    Atomics.store(words, queueStruct.wordOf(this.queue, 'pages'), words.byteLength / PAGE_BYTES);
    Atomics.store(words, this.taskCountWord, added);
    Atomics.notify(words, this.taskCountWord, tasks.length);
  }

  /** Empties the queue on the calling thread. */
  runTasks(): void {
    while (this.exports.runTask(this.queue) !== TaskResult.QueueEmpty);
  }
}

function createMemory(shared: boolean): WebAssembly.Memory {
  for (let maximum = MAX_PAGES; ; maximum /= 2) {
    try {
      return new WebAssembly.Memory({ initial: INITIAL_PAGES, maximum, shared });
    } catch (error) {
      if (maximum <= FEWEST_PAGES) throw error;
    }
  }
}
