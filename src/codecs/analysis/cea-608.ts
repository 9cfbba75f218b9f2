// What a pair of bytes of line 21 captions means.

/** Where the basic characters are not ASCII's. */
const BASIC: Record<string, string> = {
  '*': 'á',
  '\\': 'é',
  '^': 'í',
  _: 'ó',
  '`': 'ú',
  '{': 'ç',
  '|': '÷',
  '}': 'Ñ',
  '~': 'ñ',
  '\x7f': '█',
};
const SPECIAL = '®°½¿™¢£♪à èâêîôû';
const EXTENDED = ["ÁÉÓÚÜü‘¡*'—©℠•“”ÀÂÇÈÊËëÎÏïÔÙùÛ«»", 'ÃãÍÌìÒòÕõ{}\\^_|~ÄäÖöß¥¤¦ÅåØø┌┐└┘'];
const COLOURS = ['white', 'green', 'blue', 'cyan', 'red', 'yellow', 'magenta'];
/** The upper of the two rows that a preamble's first byte names. */
const ROWS = [11, 1, 3, 12, 14, 5, 7, 9];
const COMMANDS = [
  'RCL, resume caption loading',
  'BS, backspace',
  'AOF, alarm off',
  'AON, alarm on',
  'DER, delete to end of row',
  'RU2, roll up 2 rows',
  'RU3, roll up 3 rows',
  'RU4, roll up 4 rows',
  'FON, flash on',
  'RDC, resume direct captioning',
  'TR, text restart',
  'RTD, resume text display',
  'EDM, erase displayed memory',
  'CR, carriage return',
  'ENM, erase non-displayed memory',
  'EOC, end of caption',
];
const ATTRIBUTES: Record<number, string> = {
  0x21: 'TO1, tab offset 1',
  0x22: 'TO2, tab offset 2',
  0x23: 'TO3, tab offset 3',
  0x2d: 'BT, transparent background',
  0x2e: 'FA, black',
  0x2f: 'FAU, black, underlined',
};

/** The bytes have their parity bits, and `field` counts from 0. */
export function meaningOfPair(first: number, second: number, field: number): string {
  const meaning = meaningOf(first & 0x7f, second & 0x7f, field);
  return [first, second].every(hasOddParity) ? meaning : `${meaning} · wrong parity`;
}

function hasOddParity(byte: number): boolean {
  return byte.toString(2).replaceAll('0', '').length % 2 === 1;
}

function meaningOf(first: number, second: number, field: number): string {
  if (first === 0 && second === 0) return 'padding';
  if (first > 0 && first < 0x10) return 'extended data service';
  if (first >= 0x10 && first < 0x20)
    return `CC${1 + 2 * field + ((first >> 3) & 1)} ${controlOf(first & 7, second) ?? 'unassigned code'}`;
  const characters = [first, second].filter((code) => code >= 0x20).map((code) => String.fromCharCode(code));
  return `“${characters.map((character) => BASIC[character] ?? character).join('')}”`;
}

function controlOf(group: number, code: number): string | undefined {
  if (code < 0x20) return undefined;
  const colour: string | undefined = COLOURS[(code >> 1) & 7];
  const underline = code & 1 ? ', underlined' : '';
  if (code >= 0x40) {
    const style = code & 0x10 ? `indent ${2 * (code & 14)}` : (colour ?? 'italics');
    return `row ${ROWS[group] + ((code >> 5) & 1)}, ${style}${underline}`;
  }
  if (group === 2 || group === 3) return `“${EXTENDED[group - 2][code - 0x20]}”`;
  if (code >= 0x30) return group === 1 ? `“${SPECIAL[code - 0x30]}”` : undefined;
  if (group === 0) return `${colour ?? 'black'} background${code & 1 ? ', semi-transparent' : ''}`;
  if (group === 1) return `mid-row ${colour ?? 'italics'}${underline}`;
  if (group === 4 || group === 5) return COMMANDS[code - 0x20];
  return group === 7 ? ATTRIBUTES[code] : undefined;
}
