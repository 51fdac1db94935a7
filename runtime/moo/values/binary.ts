/** Binary strings: text in which `~XX` stands for any byte. */

import { bytesOf } from '../../host/text/world-text.ts';
import { E_INVARG, raise } from './errors.ts';
import { checkStringLength, limits, noteWork } from './limits.ts';

const TILDE = 126;
const HEX_DIGITS = '0123456789ABCDEF';

const scratch = Buffer.allocUnsafeSlow(4096);

/** At least that many bytes to build a string in, which the next call may reuse. */
export function scratchBytes(length: number): Buffer {
  return length <= scratch.length ? scratch : Buffer.allocUnsafe(length);
}

function isPlain(code: number): boolean {
  return code >= 32 && code < TILDE;
}

/** The value of a hexadecimal digit, or -1. */
export function hexDigit(code: number): number {
  if (code >= 48 && code <= 57) return code - 48;
  return (code | 32) >= 97 && (code | 32) <= 102 ? (code | 32) - 87 : -1;
}

export function binaryLength(bytes: string): number {
  let length = bytes.length;
  for (let i = 0; i < bytes.length; i++) if (!isPlain(bytes.charCodeAt(i))) length += 2;
  return length;
}

/** The length is not checked, so this can be used outside a task. */
export function toBinary(bytes: string): string {
  const length = binaryLength(bytes);
  if (length === bytes.length) return bytes;
  const encoded = scratchBytes(length);
  for (let i = 0, end = 0; i < bytes.length; i++) {
    const code = bytes.charCodeAt(i);
    if (isPlain(code)) {
      encoded[end++] = code;
    } else {
      encoded[end++] = TILDE;
      encoded[end++] = HEX_DIGITS.charCodeAt(code >> 4);
      encoded[end++] = HEX_DIGITS.charCodeAt(code & 15);
    }
  }
  return encoded.toString('latin1', 0, length);
}

/** Null when a `~` lacks its two digits. */
export function fromBinary(binary: string): string | null {
  const text = bytesOf(binary);
  if (!text.includes('~')) return text;
  const bytes = scratchBytes(text.length);
  let end = 0;
  for (let i = 0; i < text.length; i++) {
    let code = text.charCodeAt(i);
    if (code === TILDE) {
      code = (hexDigit(text.charCodeAt(++i)) << 4) | hexDigit(text.charCodeAt(++i));
      if (code < 0) return null;
    }
    bytes[end++] = code;
  }
  return bytes.toString('latin1', 0, end);
}

/** `toBinary` for a builtin's result: stays within `max_string_concat`. */
export function binaryResult(bytes: string): string {
  noteWork(bytes.length);
  if (3 * bytes.length > limits.stringBytes) checkStringLength(binaryLength(bytes));
  return toBinary(bytes);
}

/** `fromBinary` for a builtin's argument: raises `E_INVARG` when it is malformed. */
export function binaryArgument(text: string): string {
  noteWork(text.length);
  return fromBinary(text) ?? raise(E_INVARG);
}

/** No MOO string holds a zero byte: as in C, the first one ends it. */
export function beforeZeroByte(bytes: string): string {
  const end = bytes.indexOf('\0');
  return end < 0 ? bytes : bytes.slice(0, end);
}
