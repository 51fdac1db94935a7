import { findCallback } from '../../eval/callbacks.ts';
import { group, type Result } from '../../eval/declare.ts';
import type { Frame } from '../../eval/frame.ts';
import { printable } from '../../values/encoding.ts';
import { Errors, fail } from '../../values/errors.ts';
import { stripMarkup } from '../../values/markup.ts';
import { parseNumber } from '../../values/numbers.ts';
import { rememberingLast } from '../../values/remembering.ts';
import { render } from '../../values/render.ts';
import { settings } from '../../values/settings.ts';
import { exactInteger } from '../../values/text-operations.ts';
import { define, definePlain, GREEDY } from '../define.ts';
import { fromJson5 } from './json5.ts';
import { follow, type JsonPath, mergePatch, parsePath, remove, store } from './paths.ts';
import {
  isContainer,
  type Json,
  memberIndex,
  parseJson,
  parseJsonPrefix,
  printJson,
  respell,
  significantDigits,
  tidyJsonPrefix,
  unquote,
} from './tree.ts';

const JSON_ERROR = '#-1 JSON ERROR';
const INVALID_JSON = '#-1 INVALID JSON';
const INVALID_VALUE = '#-1 INVALID VALUE';
const INVALID_OPERATION = '#-1 INVALID OPERATION';

/** Escapes can spell characters that softcode cannot hold, or that would be markup. */
const holdable = (text: string): string =>
  /[^ -~]/.test(text) ? printable(text, /[\0-\x08\x0e-\x1f\x7f-\x9f]/g) : text;

const document = (text: string, error = JSON_ERROR): Json =>
  parseJson(text) ?? parseJson(fromJson5(text)) ?? fail(error);
const pathOf = (text: string): JsonPath => parsePath(text) ?? fail(JSON_ERROR);
const tidied = (text: string): string => holdable(tidyJsonPrefix(text) ?? fail(INVALID_VALUE));

const NEEDS_ESCAPES = /[^ !#-[\]-~]/;

function quote(text: string): string {
  if (!NEEDS_ESCAPES.test(text)) return `"${text}"`;
  const escaped = text.replace(/["\\]|[^ -\x7f]/g, (character) => {
    if (character === '\r') return '';
    if ('"\\\n\t'.includes(character)) return JSON.stringify(character).slice(1, -1);
    return `\\u${character.charCodeAt(0).toString(16).toUpperCase().padStart(4, '0')}`;
  });
  return `"${escaped}"`;
}

function expect(isRight: boolean): void {
  if (!isRight) fail('#-1 WRONG NUMBER OF ARGUMENTS');
}

function members(values: string[], areNamed: boolean): string {
  expect(!areNamed || values.length % 2 === 0);
  let result = '';
  for (let at = 0; at < values.length; at++) {
    if (at > 0) result += ',';
    if (areNamed) {
      const name = stripMarkup(values[at++]) || fail(INVALID_VALUE);
      result += NEEDS_ESCAPES.test(name) ? `${JSON.stringify(name)}:` : `"${name}":`;
    }
    result += tidied(stripMarkup(values[at]));
  }
  return result;
}

function build(type: string, values: string[]): string {
  if (type === 'array') return `[${members(values, false)}]`;
  if (type === 'object') return `{${members(values, true)}}`;
  const value = values.length > 0 ? stripMarkup(values[0]) : 'null';
  switch (type) {
    case 'null':
      expect(values.length <= 1);
      return value === 'null' ? 'null' : '#-1';
    case 'boolean':
      expect(values.length === 1);
      return value === '1' || value === 'true' ? 'true' : value === '0' || value === 'false' ? 'false' : INVALID_VALUE;
    case 'number':
      expect(values.length === 1);
      return parseNumber(value) === undefined ? Errors.number : value;
    case 'string':
      expect(values.length === 1);
      return quote(render(values[0], 'xterm256'));
    default:
      return '#-1 INVALID TYPE';
  }
}

/** A value as softcode wants it: a string without its quotes, a number in its usual spelling. */
function unwrapped(json: Json): string {
  if (json.type === 'string') return holdable(unquote(json.source));
  if (json.type !== 'number') return printJson(json);
  if (/^-?\d{1,18}$/.test(json.source)) return `${BigInt(json.source)}`;
  const value = Number(json.source);
  return Number.isFinite(value)
    ? significantDigits(value).replace(/^-?\d+(?=e|$)/, '$&.0')
    : value > 0
      ? 'Inf'
      : '-Inf';
}

function descend(root: Json, steps: string[]): Json | undefined {
  let json: Json | undefined = root;
  for (const step of steps) {
    if (!json || !isContainer(json)) fail('#-1');
    json = json.items[json.type === 'array' ? exactInteger(step) : memberIndex(json, step)];
  }
  return json;
}

/** Softcode asks one document several questions in a row. What this gives must never be changed. */
const readOnlyDocument = rememberingLast((text) => parseJsonPrefix(text) ?? fail(INVALID_JSON));

function query(text: string, action: string, steps: string[]): Result {
  const takesSteps = action === 'get' || action === 'exists' || action === 'extract';
  if (!takesSteps && action !== 'type' && action !== 'size' && action !== 'unescape') return INVALID_OPERATION;
  if (takesSteps && !steps[0]) return '#-1 MISSING VALUE';
  if (action === 'type') return document(text).type;
  if (action === 'extract') {
    const found = follow(document(text), pathOf(steps[0]));
    if (!found || found.type === 'null') return '';
    return found.type === 'boolean' ? found.source === 'true' : unwrapped(found);
  }
  const root = readOnlyDocument(text);
  if (action === 'size') return isContainer(root) ? root.items.length : root.type !== 'null';
  if (action === 'unescape') return root.type === 'string' ? unwrapped(root) : '#-1';
  const found = descend(root, steps);
  if (action === 'exists') return found !== undefined;
  return found ? holdable(printJson(found, respell)) : '';
}

/** Nothing sorts before numbers, and numbers before text. */
function sortKey(json: Json | undefined): [number, number | string] {
  if (!json || json.type === 'null') return [0, 0];
  if (json.type === 'boolean') return [1, Number(json.source === 'true')];
  return json.type === 'number' ? [1, Number(json.source)] : [2, unwrapped(json)];
}

function sorted(root: Json, path: JsonPath): Json {
  const keyed = (isContainer(root) ? root.items : [root]).map((item) => ({ item, key: sortKey(follow(item, path)) }));
  keyed.sort(({ key: a }, { key: b }) => a[0] - b[0] || (a[1] < b[1] ? -1 : a[1] > b[1] ? 1 : 0));
  return { type: 'array', keys: [], items: keyed.map(({ item }) => item) };
}

function modify(text: string, action: string, operand: string, value?: string): Json | undefined {
  if (action === 'patch') return mergePatch(document(text), document(operand));
  if (action === 'remove') return remove(document(text), pathOf(operand));
  if (action === 'sort') return sorted(document(text), pathOf(operand));
  if (action !== 'set' && action !== 'insert' && action !== 'replace') fail(INVALID_OPERATION);
  if (value === undefined) fail('#-1 FUNCTION EXPECTS 4 ARGUMENTS');
  const mode = { creates: action !== 'replace', replaces: action !== 'insert' };
  return store(document(text), pathOf(operand), document(value), mode);
}

function mapMembers(frame: Frame, name: string, text: string, separator: string, extra: string[]): string {
  const callback = findCallback(frame, name);
  if (!callback) return '';
  const root = document(text, INVALID_JSON);
  let result = '';
  for (const [index, item] of (isContainer(root) ? root.items : [root]).entries()) {
    const key = root.type === 'object' ? holdable(unquote(root.keys[index])) : root.type === 'array' ? `${index}` : '';
    const mapped = callback(item.type, unwrapped(item), key, ...extra);
    if (result.length < settings.buffer_length) result += (index > 0 ? separator : '') + mapped;
  }
  return result;
}

export const json = group('JSON', {
  json: define(
    'type[, ...]',
    'Makes a `null`, `boolean`, `number`, `string`, `array` or `object`.',
    (_, type, ...values) => build(stripMarkup(type).toLowerCase() || 'string', values),
  ),
  isjson: define('text', 'Whether the text is JSON.', (_, text) => parseJson(text) !== undefined, GREEDY),
  json_query: definePlain(
    'json[, action[, ...]]',
    'Reads JSON: `type`, `size`, `exists`, `get`, `extract` or `unescape`.',
    (_, text, action, ...steps) => query(text, (action || 'type').toLowerCase(), steps),
  ),
  json_mod: definePlain(
    'json, action, path[, value]',
    'Changes JSON: `set`, `insert`, `replace`, `remove`, `patch` or `sort`.',
    (_, text, action, path, value) => {
      const changed = modify(text, action.toLowerCase(), path, value);
      return changed ? holdable(printJson(changed)) : '';
    },
  ),
  json_map: {
    ...define(
      'attribute, json[, separator[, ...]]',
      'Calls an attribute with the type, value and key of each member.',
      (frame, name, text, separator = ' ', ...extra) => mapMembers(frame, name, text, separator, extra),
    ),
    args: [2, 31],
  },
});
