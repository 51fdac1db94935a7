/** Bytes written as text: binary strings, base64 and URLs. */

import { characterOf, countCharacters, isCodePoint } from '../../host/text/code-points.ts';
import { decodeUtf8 } from '../../host/text/utf8.ts';
import { bytesOf, textOf, worldText } from '../../host/text/world-text.ts';
import {
  beforeZeroByte,
  binaryArgument,
  binaryResult,
  checkList,
  checkListLength,
  checkStringLength,
  E_INVARG,
  E_PERM,
  fromBinary,
  hexDigit,
  isTrue,
  List,
  limits,
  listOf,
  noteWork,
  pace,
  raise,
  replaceEach,
  SLOT_BYTES,
  TextBuilder,
  tooLarge,
  type Value,
} from '../values/index.ts';
import { isWizard } from '../world/record.ts';
import type { World } from '../world/world.ts';
import { builtin } from './declare.ts';

/** Joins strings, codes and lists of those. `spell` gives what a string or a code stands for, or raises. */
function gathered(parts: Value[], spell: (part: string | number) => string): string {
  const result = new TextBuilder();
  const gather = ({ items, length }: List): void => {
    noteWork(length);
    pace(length + 1);
    for (let i = 0; i < length; i++) {
      const value = items[i];
      if (typeof value === 'string' || typeof value === 'number') result.add(spell(value));
      else if (value instanceof List) gather(value);
      else raise(E_INVARG);
    }
  };
  gather(listOf(parts));
  return result.finish();
}

function asBytes(part: string | number): string {
  if (typeof part === 'string') return bytesOf(part);
  return part >= 0 && part <= 255 ? String.fromCharCode(part) : raise(E_INVARG);
}

function asWizardsText(part: string | number): string {
  if (typeof part === 'string') return part;
  if (!worldText.isUnicode) return asBytes(part);
  return isCodePoint(part) ? characterOf(part) : raise(E_INVARG);
}

/** Only a wizard may make what a terminal or telnet would take for a command. */
function asPlayersText(part: string | number): string {
  if (typeof part === 'string') return part;
  const isCommand = part < 32 || (worldText.isUnicode ? part >= 0x80 && part < 0xa0 : part === 255);
  return isCommand ? raise(E_INVARG) : asWizardsText(part);
}

/** How many bytes of a printable character beyond ASCII stand at `start`. */
function characterBytes(bytes: string, start: number): number {
  const first = bytes.charCodeAt(start);
  const length = first >= 0xf0 ? 4 : first >= 0xe0 ? 3 : 2;
  return first >= 0xc2 && (decodeUtf8(bytes.slice(start, start + length)) ?? '') >= '\xa0' ? length : 0;
}

function splitBytes(bytes: string, fully: boolean): Value[] {
  const parts: Value[] = [];
  let runStart = 0;
  for (let i = 0; i < bytes.length; i++) {
    const code = bytes.charCodeAt(i);
    if (!fully && ((code >= 32 && code < 127) || code === 9)) continue;
    const length = !fully && worldText.isUnicode ? characterBytes(bytes, i) : 0;
    i += Math.max(length - 1, 0);
    if (length > 0) continue;
    if (runStart < i) parts.push(textOf(bytes.slice(runStart, i)));
    if (parts.push(code) * SLOT_BYTES > limits.listBytes) tooLarge();
    pace(1);
    runStart = i + 1;
  }
  if (runStart < bytes.length) parts.push(textOf(bytes.slice(runStart)));
  checkListLength(parts.length);
  return parts;
}

function base64Fault(text: string, urlSafe: boolean): string | undefined {
  const end = text.search(urlSafe ? /[^\w-]/ : /[^A-Za-z\d+/]/);
  const padding = end < 0 ? '' : text.slice(end);
  const stray = /[^=]/.exec(padding)?.[0];
  if (stray !== undefined) {
    return `${(urlSafe ? /[\w-]/ : /[A-Za-z\d+/]/).test(stray) ? 'Pad' : 'Invalid'} character in encoded data`;
  }
  if (padding.length > 2) return 'Too many pad characters';
  return text.length - padding.length === 1 || (!urlSafe && text.length % 4 !== 0) ? 'Invalid length' : undefined;
}

export function requireOutbound({ settings }: World): void {
  if (!settings.allowsOutbound) raise(E_PERM, 'Outbound network connections are disabled.');
}

const percentEscape = (byte: string): string => `%${byte.charCodeAt(0).toString(16).toUpperCase().padStart(2, '0')}`;

function urlDecode(text: string): string {
  const bytes = Buffer.allocUnsafe(text.length);
  let end = 0;
  for (let i = 0; i < text.length; i++) {
    const escaped = text[i] === '%' ? (hexDigit(text.charCodeAt(i + 1)) << 4) | hexDigit(text.charCodeAt(i + 2)) : -1;
    bytes[end++] = escaped < 0 ? text.charCodeAt(i) : escaped;
    if (escaped >= 0) i += 2;
  }
  return beforeZeroByte(bytes.toString('latin1', 0, end));
}

export const encodingBuiltins = [
  builtin({
    name: 'encode_binary',
    params: ['any parts...'],
    returns: 'str',
    summary: 'Makes a binary string of strings, bytes from 0 to 255, and lists of those.',
    run: (_frame, parts) => binaryResult(gathered(parts, asBytes)),
  }),
  builtin({
    name: 'decode_binary',
    params: ['str binary', 'any fully?'],
    returns: 'list',
    summary: 'Splits a binary string into runs of printable text and other bytes, or fully into bytes.',
    run: (_frame, binary, fully) => checkList(listOf(splitBytes(binaryArgument(binary), isTrue(fully ?? 0)))),
  }),
  builtin({
    name: 'chr',
    params: ['any parts...'],
    returns: 'str',
    summary:
      'Makes a string of strings, bytes and lists of those. Only a wizard may use bytes below 32, or 255. With ' +
      '`--unicode` the numbers are code points, and only a wizard may use those of control characters.',
    run: (frame, parts) => beforeZeroByte(gathered(parts, isWizard(frame.programmer) ? asWizardsText : asPlayersText)),
  }),
  builtin({
    name: 'ord',
    params: ['str character'],
    returns: 'count',
    origin: 'Stampede',
    summary: 'The code of a string of one byte, or with `--unicode` of one character.',
    run: (_frame, character) =>
      countCharacters(character) === 1 ? (character.codePointAt(0) as number) : raise(E_INVARG),
  }),
  builtin({
    name: 'encode_base64',
    params: ['str binary', 'any urlSafe?'],
    returns: 'str',
    summary: 'A binary string in base64. The form for URLs has `-` and `_`, and no padding.',
    run(_frame, binary, urlSafe) {
      noteWork(binary.length);
      const bytes = fromBinary(binary) ?? raise(E_INVARG, 'Invalid binary string', binary);
      checkStringLength(Math.floor(bytes.length / 3) * 4);
      return Buffer.from(bytes, 'latin1').toString(isTrue(urlSafe ?? 0) ? 'base64url' : 'base64');
    },
  }),
  builtin({
    name: 'decode_base64',
    params: ['str text', 'any urlSafe?'],
    returns: 'str',
    summary: 'Base64 as a binary string.',
    run(_frame, text, urlSafe) {
      noteWork(text.length);
      const fault = base64Fault(text, isTrue(urlSafe ?? 0));
      if (fault !== undefined) raise(E_INVARG, fault, text);
      return binaryResult(Buffer.from(text, 'base64').toString('latin1'));
    },
  }),
  builtin({
    name: 'url_encode',
    params: ['str text'],
    returns: 'str',
    summary: 'Writes all but letters, digits and `-_.~` as `%XX`. Needs outbound connections to be allowed.',
    run({ world }, text) {
      requireOutbound(world);
      noteWork(text.length);
      return replaceEach(bytesOf(text), /[^\w.~-]/g, percentEscape);
    },
  }),
  builtin({
    name: 'url_decode',
    params: ['str text'],
    returns: 'str',
    summary: 'Turns each `%XX` into its byte. Needs outbound connections to be allowed.',
    run({ world }, text) {
      requireOutbound(world);
      noteWork(text.length);
      return textOf(urlDecode(bytesOf(text)));
    },
  }),
];
