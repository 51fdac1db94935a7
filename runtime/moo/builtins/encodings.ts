/** Bytes written as text: binary strings, base64 and URLs. */
import {
  beforeZeroByte,
  binaryArgument,
  binaryResult,
  checkList,
  checkStringLength,
  E_INVARG,
  isTrue,
  List,
  limits,
  listOf,
  noteWork,
  raise,
  SLOT_BYTES,
  tooLarge,
  type Value,
} from '../values/index.ts';
import { isWizard } from '../world/record.ts';
import { builtin } from './declare.ts';

function gatherBytes(before: string, values: readonly Value[], count: number, least: number, most: number): string {
  noteWork(count);
  let bytes = before;
  for (let i = 0; i < count; i++) {
    const value = values[i];
    if (typeof value === 'string') bytes += value;
    else if (value instanceof List) bytes = gatherBytes(bytes, value.items, value.length, least, most);
    else if (typeof value === 'number' && value >= least && value <= most) bytes += String.fromCharCode(value);
    else raise(E_INVARG);
    checkStringLength(bytes.length);
  }
  return bytes;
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

export const encodingBuiltins = [
  builtin({
    name: 'encode_binary',
    params: ['any parts...'],
    returns: 'str',
    summary: 'Makes a binary string of strings, bytes from 0 to 255, and lists of those.',
    run: (_frame, parts) => binaryResult(gatherBytes('', parts, parts.length, 0, 255)),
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
      return beforeZeroByte(gatherBytes('', parts, parts.length, isFree ? 0 : 32, isFree ? 255 : 254));
    },
  }),
];
