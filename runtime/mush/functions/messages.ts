import { type EmitOptions, emit, lemit, message, oemit, pemit, pemitPorts, remit, zemit } from '../actions/emits.ts';
import { type Callback, findCallback } from '../eval/callbacks.ts';
import { type EagerFunction, group } from '../eval/declare.ts';
import type { Frame } from '../eval/frame.ts';
import { Errors, fail } from '../values/errors.ts';
import type { Reply } from '../values/reply.ts';
import { settings } from '../values/settings.ts';
import { accentedName } from '../world/names.ts';
import type { MushObject } from '../world/object.ts';
import { controls, wields } from '../world/permissions.ts';
import { words } from '../world/text.ts';
import { define, GREEDY } from './define.ts';
import { objectArgument, requireCommand } from './object-arguments.ts';

const MESSAGE_ARGUMENTS = 10;
const QUIET_LIST: EmitOptions = { list: true, silent: true };

/** A function that sends text, and its `ns` form, which those who may spoof use to leave out NOSPOOF's tag. */
function sender(
  name: string,
  usage: string,
  summary: string,
  send: (who: MushObject, options: EmitOptions, ...texts: string[]) => Reply,
): Record<string, EagerFunction> {
  const command = name === 'prompt' ? 'PEMIT' : name.toUpperCase();
  const run =
    (commandName: string, functionName: string): EagerFunction['run'] =>
    (frame, ...texts) => {
      const unsigned = functionName !== name && wields(frame.executor, 'CAN_SPOOF');
      send(requireCommand(frame, commandName, functionName), { unsigned }, ...texts);
      return '';
    };
  return {
    [name]: define(usage, summary, run(`@${command}`, name), GREEDY),
    [`ns${name}`]: define(usage, `Like \`${name}\`, without NOSPOOF's tag.`, run(`@NS${command}`, `ns${name}`), GREEDY),
  };
}

function sendFormatted(
  { executor, enactor }: Frame,
  targets: string,
  text: string,
  attribute: string,
  rest: string[],
): string {
  const switches = words(rest[MESSAGE_ARGUMENTS]?.toLowerCase() ?? '');
  const kind = switches.findLast((word) => word === 'remit' || word === 'oemit') ?? 'pemit';
  const spoofs = switches.includes('spoof') && (wields(executor, 'CAN_SPOOF') || controls(executor, enactor));
  const options = { ...QUIET_LIST, speaker: spoofs ? enactor : executor, unsigned: switches.includes('nospoof') };
  message(executor, kind, targets, text, attribute, rest.slice(0, MESSAGE_ARGUMENTS), options);
  return '';
}

/** Replaces each quotation in `text` with what `change` makes of it. Speech starts inside one. */
function changeQuotations(
  text: string,
  isSpeech: boolean,
  open: string,
  close: string,
  change: (quotation: string, number: number) => string,
): string {
  const keepsQuotes = isSpeech && open === '"';
  const first = text.indexOf(open);
  const startsInside = first !== 0 && (keepsQuotes || first < 0);
  let result = startsInside ? '' : text.slice(0, first) + (keepsQuotes ? open : '');
  let start = startsInside ? 0 : first + open.length;
  for (
    let number = isSpeech && (startsInside || first === 0) ? 0 : 1;
    start < text.length && result.length < settings.buffer_length;
    number++
  ) {
    const end = text.indexOf(close, start);
    result += change(text.slice(start, end < 0 ? text.length : end), number);
    if (end < 0 || end + 1 >= text.length) break;
    if (keepsQuotes && !startsInside) result += close;
    const next = text.indexOf(open, end + 1);
    if (next < 0) return result + text.slice(end + 1);
    if (next - end - 1 > open.length) result += text.slice(end + 1, next);
    start = next + open.length;
  }
  return result;
}

function speak(
  frame: Frame,
  speakerName: string,
  line: string,
  verb = '',
  transformName?: string,
  fallbackName?: string,
  open = '"',
  close = open,
): string {
  const speaker = speakerName.startsWith('&') ? undefined : objectArgument(frame, speakerName, Errors.noMatch);
  const [id, name] = speaker ? [`${speaker}`, accentedName(speaker)] : [speakerName, speakerName.slice(1)];
  if (line === '') return '';
  const [transform, fallback] = [transformName, fallbackName].map((attribute): Callback | undefined =>
    attribute === undefined ? undefined : (findCallback(frame, attribute) ?? fail(Errors.attributePermission)),
  );
  const token = /^(?:[:;] *|\||")?/.exec(line)?.[0] ?? '';
  const isSpeech = token === '' || token === '"';
  const text = token === '"' && !frame.world.config.chat_strip_quote ? line : line.slice(token.length);
  const lead = isSpeech
    ? `${name} ${/^[^ ]/.test(verb) ? verb : 'says,'} `
    : token === '|'
      ? ''
      : token === ';'
        ? name
        : `${name} `;
  if (!transform || (!isSpeech && !text.includes(open))) return isSpeech ? `${lead}"${text}"` : lead + text;
  const change = (quotation: string, number: number) =>
    transform(quotation, id, `${number}`) || (fallback?.(id, `${number}`) ?? '');
  return lead + changeQuotations(text, isSpeech, open, close, change);
}

export const messages = group('Messages', {
  ...sender('emit', 'text', 'Shows text to everyone here.', (who, options, text) => emit(who, text, options)),
  ...sender('lemit', 'text', 'Shows text in the outermost room.', (who, options, text) => lemit(who, text, options)),
  ...sender(
    'pemit',
    'objects, text',
    'Shows text to some objects, or to the connections with some descriptors.',
    (who, options, targets, text) =>
      (/^ *\d[\d ]*$/.test(targets) ? pemitPorts : pemit)(who, targets, text, { ...options, ...QUIET_LIST }),
  ),
  ...sender('prompt', 'objects, text', 'Shows text as a prompt.', (who, options, targets, text) =>
    pemit(who, targets, text, { ...options, list: true, prompt: true }),
  ),
  ...sender('remit', 'places, text', 'Shows text to everything in some places.', (who, options, places, text) =>
    remit(who, places, text, { ...options, ...QUIET_LIST }),
  ),
  ...sender(
    'oemit',
    'objects, text',
    'Shows text to everyone with some objects, but not to them.',
    (who, options, omitted, text) => oemit(who, omitted, text, options),
  ),
  ...sender('zemit', 'zone, text', 'Shows text in every room of a zone.', (who, options, zone, text) =>
    zemit(who, zone, text, options),
  ),
  message: {
    ...define(
      'objects, text, attribute[, ...]',
      'Acts as @message, with ten arguments for the attribute and then switches.',
      (frame, targets, text, attribute, ...rest) => sendFormatted(frame, targets, text, attribute, rest),
    ),
    args: [3, 4 + MESSAGE_ARGUMENTS],
  },
  speak: define(
    'speaker, text[, verb[, transform[, fallback[, open[, close]]]]]',
    'Formats speech or a pose; an attribute can transform what is quoted.',
    speak,
    { aliases: ['speakpenn'] },
  ),
});
