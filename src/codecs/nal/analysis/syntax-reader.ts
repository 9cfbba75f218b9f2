import { splitNalUnits, unescapeNal } from '../nal-framing.js';
import type { NalCodec } from '../track/nal-codec.js';
import { describedSets, lengthSizeOf, unitsOf } from '../track/samples.js';
import type { VideoConfig } from '../../samples.js';
import { FieldRecorder } from '../../analysis/field-recorder.js';
import { backToBack, placed } from '../../analysis/places.js';
import type { SyntaxNode, SyntaxReader } from '../../syntax-node.js';

/** More than the highest level allows slice segments in a picture. */
const MAX_UNITS = 1000;
const IN_CONTAINER = 'in the container';

export type Contents = Pick<SyntaxNode, 'note' | 'children'>;

/** How to show one NAL unit. */
export interface UnitView {
  name: string;
  header: SyntaxNode;
  /** Without `children`, or if it throws, the recorded fields are shown `structured`. */
  read(recorder: FieldRecorder): Contents;
  structured(fields: SyntaxNode[]): SyntaxNode[];
}

/** Shows the NAL units of an access unit, after the parameter sets that it uses. */
export abstract class NalSyntaxReader implements SyntaxReader {
  #lengthSize = 0;
  /** The latest parameter set for each key, and where it came from. */
  readonly #earlier = new Map<string, { bytes: Uint8Array; origin: string }>();
  /** What the container's record has besides parameter sets. */
  #recordUnits: Uint8Array[] = [];

  configure(codec: NalCodec, config: VideoConfig): this {
    this.#lengthSize = lengthSizeOf(codec, config);
    this.#recordUnits = this.#keep(describedSets(codec, config), IN_CONTAINER);
    return this;
  }

  /** Takes an access unit that comes before the wanted one. */
  pass(data: Uint8Array): void {
    this.#keep(unitsOf(data, this.#lengthSize), 'sent earlier');
  }

  describe(data: Uint8Array): SyntaxNode[] {
    const framing = new FieldRecorder();
    const units = framing.attempt(() => splitNalUnits(data, this.#lengthSize));
    if (!units) return [{ name: 'Access unit', bits: 8 * data.length, problem: framing.problem }];

    this.#keep(units, '');
    const inUse = (this.activate(units) ?? [...this.#earlier.keys()]).flatMap((key) => this.#earlier.get(key) ?? []);
    return [
      ...inUse.filter(({ origin }) => origin).map(({ bytes, origin }) => this.#unitNode(bytes, origin)),
      ...this.#recordUnits.map((bytes) => this.#unitNode(bytes, IN_CONTAINER)),
      ...units.slice(0, MAX_UNITS).map((bytes) => this.#unitNode(bytes)),
      ...(units.length > MAX_UNITS ? [{ name: 'Further NAL units', value: units.length - MAX_UNITS }] : []),
    ];
  }

  /** Stores a parameter set, and gives a key made of its type and id. Gives nothing for other units. */
  protected abstract keepSet(bytes: Uint8Array): string | undefined;

  /** Prepares for showing an access unit. Gives the keys of the sets that it uses, if they can be followed. */
  protected abstract activate(units: Uint8Array[]): string[] | undefined;

  /** Throws if the unit's header is damaged. */
  protected abstract unitOf(bytes: Uint8Array): UnitView;

  protected setNamed(key: string): Uint8Array {
    const set = this.#earlier.get(key);
    if (!set) throw new Error(`The parameter set ${key} has not come.`);
    return set.bytes;
  }

  /** Returns the units that are no parameter sets. */
  #keep(units: Uint8Array[], origin: string): Uint8Array[] {
    return units.filter((bytes) => {
      const key = new FieldRecorder().attempt(() => this.keepSet(bytes));
      if (key) this.#earlier.set(key, { bytes, origin });
      return !key;
    });
  }

  #unitNode(bytes: Uint8Array, origin?: string): SyntaxNode {
    const recorder = new FieldRecorder();
    const { removed } = unescapeNal(bytes);
    const unit = recorder.attempt(() => this.unitOf(bytes));
    if (!unit) return placed({ name: 'NAL unit', problem: recorder.problem }, bytes, removed);
    const { note, children = unit.structured(recorder.fields) } = recorder.attempt(() => unit.read(recorder)) ?? {};
    const header = { ...unit.header, children: backToBack(unit.header.children ?? [], 0) };
    const node = {
      name: unit.name,
      note: [note, origin].filter(Boolean).join(' · '),
      problem: recorder.problem,
      children: [header, ...children],
    };
    return placed(node, bytes, removed);
  }
}
