import { UNIT_SECONDS } from '../../values/durations.ts';
import { remembering } from '../../values/remembering.ts';

/** The formats of `etimefmt()`, such as `$2h:$2M`. Each is parsed once. */

interface Field {
  count(seconds: number): number;
  width: number;
  padding: string;
  suffix: string;
  hidesZero: boolean;
}

type Part = string | Field;

const YEAR = 31536000;
const WEEK = 604800;
const CODE = /\$(\s*[+-]?\d+)?([txXzZ]*)(.?)/gs;

function counter(unit: string, size: number, isTotal: boolean): Field['count'] {
  if (isTotal || unit === 'y') return (seconds) => Math.floor(seconds / size);
  if (unit === 'w') return (seconds) => Math.floor((seconds % YEAR) / WEEK);
  if (unit === 'd') return (seconds) => Math.floor(((seconds % YEAR) % WEEK) / size);
  const cycle = unit === 'h' ? 24 : 60;
  return (seconds) => Math.floor(seconds / size) % cycle;
}

function parse(format: string): Part[] {
  // Days run on past a week unless the format also has weeks or years.
  const hasWeeks = /\$[^dhms$]*[wy]/i.test(format);
  const parts: Part[] = [];
  let end = 0;
  for (const { 0: code, 1: digits, 2: flags, 3: letter, index } of format.matchAll(CODE)) {
    parts.push(format.slice(end, index));
    end = index + code.length;
    const unit = letter.toLowerCase();
    const size = UNIT_SECONDS.get(unit);
    const width = Math.max(0, Number(digits ?? 0));
    if (size) {
      parts.push({
        count: counter(unit, size, flags.includes('t') || (unit === 'd' && !hasWeeks)),
        width,
        padding: letter === unit ? ' ' : '0',
        suffix: /x/i.test(flags) ? unit : '',
        hidesZero: /z/i.test(flags),
      });
    } else if (letter === '$') {
      parts.push({ count: () => 0, width: Math.max(0, width - 1), padding: ' ', suffix: '', hidesZero: true }, '$');
    } else {
      parts.push(code);
    }
  }
  parts.push(format.slice(end));
  return parts.filter((part) => part !== '');
}

const partsOf = remembering(parse);

export function formatElapsed(format: string, seconds: number, limit: number): string {
  let text = '';
  for (const part of partsOf(format)) {
    if (text.length >= limit) break;
    if (typeof part === 'string') {
      text += part;
      continue;
    }
    const count = part.count(seconds);
    const width = Math.min(part.width, limit);
    if (count !== 0 || !part.hidesZero) text += String(count).padStart(width, part.padding) + part.suffix;
    else if (width > 0) text += ' '.repeat(width + part.suffix.length);
  }
  return text;
}
