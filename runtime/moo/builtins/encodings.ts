/** Bytes written as text: binary strings, base64 and URLs. */
import {
  beforeZeroByte,
  binaryArgument,
  binaryResult,
  checkList,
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

/** Strings, lists, and bytes from `least` to `most`. */
function gatherBytes(parts: Value[], least: number, most: number): string {
  const bytes = new TextBuilder();
  const gather = ({ items, length }: List): void => {
    noteWork(length);
    for (let i = 0; i < length; i++) {
      const value = items[i];
      if (typeof value === 'string') bytes.add(value);
      else if (value instanceof List) gather(value);
      else if (typeof value === 'number' && value >= least && value <= most) bytes.add(String.fromCharCode(value));
      else raise(E_INVARG);
    }
  };
  gather(listOf(parts));
  return bytes.finish();
}

function splitBytes(bytes: string, fully: boolean): Value[] {
  const parts: Value[] = [];
  let runStart = 0;
  for (let i = 0; i < bytes.length; i++) {
    const code = bytes.charCodeAt(i);
    if (!fully && ((code >= 32 && code < 127) || code === 9)) continue;
    if (runStart < i) parts.push(bytes.slice(runStart, i));
    if (parts.push(code) * SLOT_BYTES > limits.listBytes) tooLarge();
    runStart = i + 1;
  }
  if (runStart < bytes.length) parts.push(bytes.slice(runStart));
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
    run: (_frame, parts) => binaryResult(gatherBytes(parts, 0, 255)),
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
    summary: 'Makes a string of strings, bytes and lists of those. Only a wizard may use bytes below 32, or 255.',
    run(frame, parts) {
      const isFree = isWizard(frame.programmer);
      return beforeZeroByte(gatherBytes(parts, isFree ? 0 : 32, isFree ? 255 : 254));
    },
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
      return replaceEach(text, /[^\w.~-]/g, percentEscape);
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
      return urlDecode(text);
    },
  }),
];
