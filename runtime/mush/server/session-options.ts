/** SOCKSET and @sockset. */
import type { ColorStyle, Session } from '../world/session.ts';
import { isInteger, upper } from '../world/text.ts';

export interface SessionOptions {
  /** Undefined follows the player's flags. */
  colorStyle: ColorStyle | undefined;
  stripAccents: boolean;
  promptNewlines: boolean;
  /** Lines sent before and after each command's output. */
  prefix: string;
  suffix: string;
}

type Configurable = Session & { readonly options: SessionOptions };

const COLOR_STYLES = new Map<string, ColorStyle | undefined>([
  ['auto', undefined],
  ['plain', 'plain'],
  ['none', 'plain'],
  ['hilite', 'hilite'],
  ['highlight', 'hilite'],
  ['16color', '16color'],
  ['xterm256', 'xterm256'],
  ['256', 'xterm256'],
]);

function list({ options, telnet, width, height, terminal, colorStyle }: Configurable): string {
  const rows = {
    OUTPUTPREFIX: options.prefix,
    OUTPUTSUFFIX: options.suffix,
    Pueblo: false,
    Telnet: telnet,
    Width: width,
    Height: height,
    'Terminal Type': terminal,
    Stripaccents: options.stripAccents,
    'Color Style': options.colorStyle ?? `auto (${colorStyle})`,
    'Prompt Newlines': options.promptNewlines,
  };
  const show = (value: string | number | boolean): string =>
    typeof value === 'boolean' ? (value ? 'Yes' : 'No') : String(value);
  return Object.entries(rows)
    .map(([name, value]) => (value === '' ? '' : `\n${name.padEnd(15)}:  ${show(value)}`))
    .join('');
}

export function configure(session: Configurable, name?: string, value = ''): string {
  if (name === undefined) return list(session);
  const { options } = session;
  const option = upper(name);
  const yes = /^(?:y|true|on|1)/i.test(value);
  switch (option) {
    case 'OUTPUTPREFIX':
    case 'OUTPUTSUFFIX':
      options[option === 'OUTPUTPREFIX' ? 'prefix' : 'suffix'] = value;
      return `${option} ${value === '' ? 'cleared' : 'set'}.`;
    case 'WIDTH':
    case 'HEIGHT': {
      const [field, label] = option === 'WIDTH' ? (['width', 'Width'] as const) : (['height', 'Height'] as const);
      if (!isInteger(value) || Number(value) < 1) return `${label} expects a positive integer.`;
      session[field] = Number(value);
      return `${label} set.`;
    }
    case 'TELNET':
      session.telnet = yes;
      return `Telnet flag ${yes ? 'set' : 'cleared'}.`;
    case 'TERMINALTYPE':
      session.terminal = value || 'unknown';
      return 'Terminal Type set.';
    case 'COLORSTYLE':
    case 'COLOURSTYLE':
      if (!COLOR_STYLES.has(value.toLowerCase()))
        return "Unknown color style. Valid color styles: 'auto', 'plain', 'hilite', '16color', 'xterm256'.";
      options.colorStyle = COLOR_STYLES.get(value.toLowerCase());
      return `Colorstyle set to '${options.colorStyle ?? 'auto'}'`;
    case 'PROMPT_NEWLINES':
      options.promptNewlines = yes;
      return `${yes ? 'A' : 'No'} newline will be sent after a prompt.`;
    case 'STRIPACCENTS':
    case 'NOACCENTS':
      options.stripAccents = yes;
      return `Accents will ${yes ? '' : 'not '}be stripped.`;
    // Robots ask for this, and no connection here has a quota.
    case 'NOQUOTA':
      if (!session.player?.wizard) return 'Only Wizards can set this option.';
      return yes
        ? 'NOQUOTA turned on. Command quota is now ignored.'
        : 'NOQUOTA turned off, but this server has no command quota.';
    default:
      return name === '' ? 'Set what option?' : `@sockset option '${name}' is not a valid option.`;
  }
}
