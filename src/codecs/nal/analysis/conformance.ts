// Annexes C, D and E, as far as HEVC and H.264 agree. The values come from the elements that the syntax tree shows, so
// the parsers that every page loads need not keep them.

import type { BitReader } from '../../../engine/bit-reader.js';
import type {
  AccessUnit,
  BufferType,
  ConformanceReader,
  Demand,
  HrdBuffer,
  Removal,
  SequencePromises,
} from '../../conformance.js';
import type { SyntaxNode } from '../../syntax-node.js';
import { splitNalUnits } from '../nal-framing.js';
import { FieldRecorder } from '../../analysis/field-recorder.js';
import { noteMetadata } from '../../analysis/metadata.js';
import { readSeiMessages } from './sei-messages.js';
import type { SeiDialect } from './sei-messages.js';

/** Initial delays count a clock of this rate. */
const DELAY_CLOCK = 90_000;

/** `prefix` is whatever else begins an access unit, and `foreign` belongs to another layer or view. */
export type UnitKind = 'slice' | 'filler' | 'sps' | 'pps' | 'sei' | 'prefix' | 'suffix' | 'dolby-vision' | 'foreign';

export interface ConformanceDialect<Sps extends object> extends Pick<
  ConformanceReader,
  'recordString' | 'understates'
> {
  lengthSize: number;
  /** Those of the configuration record. */
  firstUnits: Uint8Array[];
  kindOf(unit: Uint8Array): UnitKind;
  payloadOf(unit: Uint8Array, fields?: FieldRecorder): BitReader;
  /** Gives its id. */
  readSps(reader: BitReader): number;
  /** The frames or fields among the units, which are given in order. */
  picturesIn(units: Uint8Array[]): { sps: Sps; spsId: number; samples: number; excesses: Demand[] }[];
  sequenceOf(sps: Sps, fields: FieldRecorder): SequencePromises;
  seiDialectOf(sps: Sps, fields: FieldRecorder): SeiDialect;
  /** In seconds. */
  removalOf(
    timing: (name: string) => number | undefined,
    sps: Sps,
    fields: FieldRecorder,
  ): Pick<Removal, 'delay' | 'delayRange'> | undefined;
}

interface Sequence {
  promises: SequencePromises;
  fields: FieldRecorder;
}

export class NalConformanceReader<Sps extends object> implements ConformanceReader {
  readonly metadata: ConformanceReader['metadata'] = {};
  readonly recordString: string | undefined;
  readonly understates: ConformanceReader['understates'];
  readonly #dialect: ConformanceDialect<Sps>;
  readonly #spsFields = new Map<number, FieldRecorder>();
  readonly #sequences = new WeakMap<Sps, Sequence>();
  /** A record may hold SEI, which can be read only with the first picture's SPS. */
  readonly #seiOfRecord: Uint8Array[];

  constructor(dialect: ConformanceDialect<Sps>) {
    this.#dialect = dialect;
    this.recordString = dialect.recordString;
    this.understates = dialect.understates;
    this.#noteSequenceSets(dialect.firstUnits);
    this.#seiOfRecord = dialect.firstUnits.filter((unit) => dialect.kindOf(unit) === 'sei');
  }

  read(data: Uint8Array): AccessUnit[] {
    const dialect = this.#dialect;
    const units = unlessFaulty(() => splitNalUnits(data, dialect.lengthSize)) ?? [];
    if (units.some((unit) => dialect.kindOf(unit) === 'dolby-vision'))
      noteMetadata(this.metadata, { name: 'Dolby Vision' });
    return this.#split(units).flatMap((group) => this.#readGroup(group, data) ?? []);
  }

  /** Two fields without a unit between their slices stay together: they then have no times of their own either. */
  #split(units: Uint8Array[]): Uint8Array[][] {
    const groups: Uint8Array[][] = [[]];
    const lastSlice = units.findLastIndex((unit) => this.#dialect.kindOf(unit) === 'slice');
    let hasSlice = false;
    for (const [at, unit] of units.entries()) {
      const kind = this.#dialect.kindOf(unit);
      if (kind === 'foreign') continue;
      if (hasSlice && ['sps', 'sei', 'prefix'].includes(kind) && at < lastSlice) {
        groups.push([]);
        hasSlice = false;
      }
      hasSlice ||= kind === 'slice';
      groups[groups.length - 1].push(unit);
    }
    return groups;
  }

  #readGroup(units: Uint8Array[], chunk: Uint8Array): AccessUnit | undefined {
    const dialect = this.#dialect;
    this.#noteSequenceSets(units);
    const pictures = unlessFaulty(() => dialect.picturesIn(units)) ?? [];
    if (pictures.length === 0) return undefined;
    const [{ sps, spsId }] = pictures;
    const { promises, fields } = this.#sequenceOf(sps, spsId);
    const messages: SyntaxNode[] = [];
    for (const unit of [...this.#seiOfRecord.splice(0), ...units.filter((each) => dialect.kindOf(each) === 'sei')]) {
      unlessFaulty(() => readSeiMessages(dialect.payloadOf(unit), dialect.seiDialectOf(sps, fields), messages));
    }
    for (const message of messages) noteMetadata(this.metadata, message);
    return {
      sequence: promises,
      samples: pictures.reduce((sum, { samples }) => sum + samples, 0),
      bytes: this.#bytesOf(units, chunk),
      excesses: pictures.flatMap(({ excesses }) => excesses),
      removal: promises.buffers.length > 0 ? this.#removalOf(messages, sps, fields) : undefined,
    };
  }

  #noteSequenceSets(units: Uint8Array[]): void {
    const dialect = this.#dialect;
    for (const unit of units.filter((each) => dialect.kindOf(each) === 'sps')) {
      const fields = new FieldRecorder();
      const id = fields.attempt(() => dialect.readSps(dialect.payloadOf(unit, fields)));
      if (id !== undefined) this.#spsFields.set(id, fields);
    }
  }

  #sequenceOf(sps: Sps, id: number): Sequence {
    const fields = this.#spsFields.get(id) ?? new FieldRecorder();
    const sequence = this.#sequences.get(sps) ?? { fields, promises: this.#dialect.sequenceOf(sps, fields) };
    this.#sequences.set(sps, sequence);
    return sequence;
  }

  /** A container drops the start codes, so those of Annex B are assumed: four bytes where it demands them, else three. */
  #bytesOf(units: Uint8Array[], chunk: Uint8Array): AccessUnit['bytes'] {
    const bytes = { nal: 0, vcl: 0, bare: 0 };
    for (const [at, unit] of units.entries()) {
      const kind = this.#dialect.kindOf(unit);
      const hasZeroByte = this.#dialect.lengthSize === 0 && chunk[unit.byteOffset - chunk.byteOffset - 4] === 0;
      bytes.bare += unit.length;
      bytes.nal += unit.length + (at === 0 || kind === 'sps' || kind === 'pps' || hasZeroByte ? 4 : 3);
      if (kind === 'slice' || kind === 'filler') bytes.vcl += unit.length;
    }
    return bytes;
  }

  #removalOf(messages: SyntaxNode[], sps: Sps, fields: FieldRecorder): Removal | undefined {
    const elementsOf = (name: string): SyntaxNode[] | undefined =>
      messages.find((message) => message.name === name && !message.problem)?.children;
    const [timing = [], period] = [elementsOf('pic_timing'), elementsOf('buffering_period')];
    const valuesIn = (elements: SyntaxNode[], pattern: RegExp): number[] =>
      elements.filter(({ name }) => pattern.test(name)).map(({ value }) => Number(value));
    const removal = this.#dialect.removalOf((name) => valuesIn(timing, new RegExp(`^${name}$`)).at(0), sps, fields);
    if (!removal || !period) return removal;
    const offsets = valuesIn(period, /initial_cpb_removal_(delay_)?offset$/);
    const delays = valuesIn(period, /initial_cpb_removal_delay$/);
    return {
      ...removal,
      period: delays.map((delay, at) => ({ delay: delay / DELAY_CLOCK, offset: offsets[at] / DELAY_CLOCK })),
      isSpliced: valuesIn(period, /^concatenation_flag$/)[0] === 1,
    };
  }
}

/** The buffers that hrd_parameters() describe, in their order. `typeOf` gets the place of one's last element. */
export function buffersIn(
  elements: SyntaxNode[],
  typeOf: (at: number, index: number, count: number) => BufferType,
): HrdBuffer[] {
  const latest: Record<string, number> = {};
  const found = elements.flatMap(({ name, value }, at) => {
    latest[name] = Number(value);
    if (name !== 'cbr_flag') return [];
    const bitRate = (latest.bit_rate_value_minus1 + 1) * 2 ** (6 + latest.bit_rate_scale);
    const size = (latest.cpb_size_value_minus1 + 1) * 2 ** (4 + latest.cpb_size_scale);
    return [{ at, bitRate, size, isConstantRate: value === 1 }];
  });
  const isLowDelay = latest.low_delay_hrd_flag === 1;
  return found.map(({ at, ...buffer }, index) => ({ type: typeOf(at, index, found.length), ...buffer, isLowDelay }));
}

function unlessFaulty<Result>(read: () => Result): Result | undefined {
  return new FieldRecorder().attempt(read);
}
