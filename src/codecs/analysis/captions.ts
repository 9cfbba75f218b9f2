// The cc_data of ATSC A/53, which carries captions of two standards.

import type { BitReader } from '../../engine/bit-reader.js';
import { meaningOfPair } from './cea-608.js';
import { packetNode } from './cea-708.js';
import type { PacketByte } from './cea-708.js';
import type { FieldRecorder } from './field-recorder.js';

/** cc_type */
enum PairType {
  Field1,
  Field2,
  PacketData,
  PacketStart,
}

export function readCaptions(reader: BitReader, recorder: FieldRecorder): void {
  recorder.group('cc_data', () => {
    reader.flag('process_em_data_flag');
    reader.flag('process_cc_data_flag');
    reader.flag('additional_data_flag');
    const count = reader.u('cc_count', 5);
    reader.u('em_data', 8);
    const packets: { bytes: PacketByte[]; hasHeader: boolean }[] = [];
    for (let i = 0; i < count; i++) {
      recorder.group(`cc[${i}]`, () => {
        reader.u('marker_bits', 5);
        const isValid = reader.flag('cc_valid');
        const type: PairType = reader.u('cc_type', 2);
        const bytes = ['cc_data_1', 'cc_data_2'].map((name) => ({ start: reader.position, value: reader.u(name, 8) }));
        if (!isValid) return 'padding';
        if (type < PairType.PacketData)
          return `CEA-608 field ${type + 1} · ${meaningOfPair(bytes[0].value, bytes[1].value, type)}`;
        const hasHeader = type === PairType.PacketStart;
        if (hasHeader || packets.length === 0) packets.push({ bytes, hasHeader });
        else packets[packets.length - 1].bytes.push(...bytes);
        return `CEA-708 packet ${hasHeader ? 'start' : 'data'}`;
      });
    }
    // Some encoders leave it out.
    if (reader.bitsLeft >= 8) reader.u('marker_bits', 8);
    recorder.fields.push(...packets.map(({ bytes, hasHeader }) => packetNode(bytes, hasHeader)));
    return 'captions';
  });
}
