// The packets of digital television captions: their service blocks, and the text and commands in those.

import { toHex } from '../../base/bytes.js';
import type { SyntaxNode } from '../syntax-node.js';

/** A packet is spread over cc_data, so each byte has a place of its own. */
export interface PacketByte {
  value: number;
  start: number;
}

const EXTENDED_SERVICE = 7;
const EXT1 = 0x10;
const MUSIC_NOTE = 0x7f;

type Command = [name: string, parameterBytes: number];

const COMMANDS: Record<number, Command> = {
  0x00: ['Null', 0],
  0x03: ['EndOfText', 0],
  0x08: ['Backspace', 0],
  0x0c: ['FormFeed', 0],
  0x0d: ['CarriageReturn', 0],
  0x0e: ['HorizontalCarriageReturn', 0],
  0x18: ['P16', 2],
  0x88: ['ClearWindows', 1],
  0x89: ['DisplayWindows', 1],
  0x8a: ['HideWindows', 1],
  0x8b: ['ToggleWindows', 1],
  0x8c: ['DeleteWindows', 1],
  0x8d: ['Delay', 1],
  0x8e: ['DelayCancel', 0],
  0x8f: ['Reset', 0],
  0x90: ['SetPenAttributes', 2],
  0x91: ['SetPenColor', 3],
  0x92: ['SetPenLocation', 2],
  0x97: ['SetWindowAttributes', 4],
};

/** Without a header, the bytes are the rest of an earlier picture's packet. */
export function packetNode(bytes: PacketByte[], hasHeader: boolean): SyntaxNode {
  const name = 'caption_channel_packet';
  if (!hasHeader) return { name, value: hexOf(bytes), note: 'CEA-708 · begun earlier', ...spanOf(bytes) };
  const [header] = bytes;
  const sizeCode = header.value & 63;
  const size = 2 * (sizeCode || 64);
  return {
    name,
    note: `CEA-708${bytes.length < size ? ` · ${bytes.length} of ${size} bytes are in this message` : ''}`,
    children: [
      bitsOf('sequence_number', header, 0, 2),
      { ...bitsOf('packet_size_code', header, 2, 6), note: `${size} bytes` },
      ...serviceBlocks(bytes.slice(1, size)),
    ],
  };
}

function serviceBlocks(bytes: PacketByte[]): SyntaxNode[] {
  const blocks: SyntaxNode[] = [];
  // Service 0 pads the packet.
  for (let at = 0; at < bytes.length && bytes[at].value >> 5 > 0;) {
    const header = bytes[at++];
    const size = header.value & 31;
    const children = [bitsOf('service_number', header, 0, 3), bitsOf('block_size', header, 3, 5)];
    let service = header.value >> 5;
    if (service === EXTENDED_SERVICE && size > 0 && at < bytes.length) {
      service = bytes[at].value & 63;
      children.push(bitsOf('extended_service_number', bytes[at++], 2, 6));
    }
    children.push(...codesIn(bytes.slice(at, at + size)));
    at += size;
    blocks.push({ name: 'service_block', note: `service ${service}`, children });
  }
  return blocks;
}

function codesIn(bytes: PacketByte[]): SyntaxNode[] {
  const nodes: SyntaxNode[] = [];
  for (let rest = bytes; rest.length > 0;) {
    const command = rest.findIndex(({ value }) => (value & 0x7f) < 0x20);
    let length = command < 0 ? rest.length : command;
    if (length > 0) {
      const text = rest.slice(0, length);
      const characters = text.map(({ value }) => (value === MUSIC_NOTE ? '♪' : String.fromCharCode(value)));
      nodes.push({ name: 'text', value: characters.join(''), ...spanOf(text) });
    } else {
      const [name, parameterBytes] = commandOf(rest.slice(0, 3).map(({ value }) => value));
      length = 1 + parameterBytes;
      nodes.push({
        name,
        ...(length > 1 && { value: hexOf(rest.slice(1, length)) }),
        ...spanOf(rest.slice(0, length)),
      });
    }
    rest = rest.slice(length);
  }
  return nodes;
}

function commandOf([code, extended = 0, lengthByte = 0]: number[]): Command {
  if (code in COMMANDS) return COMMANDS[code];
  if (code >= 0x98) return [`DefineWindow${code & 7}`, 6];
  if (code >= 0x80) return code < 0x88 ? [`SetCurrentWindow${code & 7}`, 0] : ['Reserved', 0];
  if (code !== EXT1) return ['Reserved', Math.max(0, (code >> 3) - 1)];
  if ((extended & 0x7f) >= 0x20) return ['ExtendedCharacter', 1];
  if (extended >= 0x90) return ['ExtendedCommand', 2 + (lengthByte & 31)];
  return ['ExtendedCommand', 1 + (extended < 0x20 ? extended >> 3 : extended < 0x88 ? 4 : 5)];
}

function bitsOf(name: string, { value, start }: PacketByte, offset: number, bits: number): SyntaxNode {
  return { name, value: (value >> (8 - offset - bits)) & ((1 << bits) - 1), bits, start: start + offset };
}

function spanOf(bytes: PacketByte[]): Pick<SyntaxNode, 'start' | 'end'> {
  return { start: bytes[0].start, end: bytes[bytes.length - 1].start + 8 };
}

function hexOf(bytes: PacketByte[]): string {
  return toHex(
    Uint8Array.from(bytes, ({ value }) => value),
    ' ',
  );
}
