/** PennMUSH's own WebSocket protocol, in which each message belongs to a channel: text, JSON, HTML or prompts. */
import { TAG_END, TAG_START } from '../values/markup.ts';
import { type ColorSupport, render } from '../values/render.ts';

/** What `wsjson()` and `wshtml()` give other clients in place of their data. */
const FALLBACK = /\x02W\x03.*?(?:\x02M\x03|$)/gs;
const TAG = /\x02[^\x03]*\x03?|\x1b[^m]*m?/g;
const MESSAGE = /(\x02[^\x03]*\x03)/;

/** The transport sends this as one message of that channel. */
const message = (channel: string, data: string): string => TAG_START + channel + data + TAG_END;

function messageFor(tag: string): string {
  if (!tag.endsWith(TAG_END) || tag[0] !== TAG_START) return '';
  if (tag[1] === 'p') return tag;
  return tag[1] === 'w' ? TAG_START + tag.slice(2) : '';
}

/** Marked-up text as a terminal would get it, with messages for the other channels in their places. */
export function renderWithChannels(text: string, support: ColorSupport): string {
  const shown = text.replace(FALLBACK, '');
  return support === 'plain' ? shown.replace(TAG, messageFor) : render(shown, support, messageFor);
}

/** Moves rendered text to the channel for prompts. */
export function asPrompt(rendered: string): string {
  const parts = rendered.split(MESSAGE);
  const text = parts.filter((_, position) => position % 2 === 0).join('');
  return parts.filter((_, position) => position % 2 === 1).join('') + message('>', text || '\r\n');
}

/** What `oob()` sends: always an object, which names the package under `gmcp`. */
export function outOfBandMessage(name: string, json: string): string {
  const label = JSON.stringify(name || 'data');
  const isObject = json.startsWith('{');
  const members = isObject ? json.slice(1, -1) : json === 'null' ? '' : `${label}:${json}`;
  return message('j', `{${[members, name && `"gmcp":${label}`].filter(Boolean).join(',')}}`);
}
