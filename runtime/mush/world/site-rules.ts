import { compileRegex } from '../values/regex.ts';
import type { MushObject } from './object.ts';
import { isGuest } from './permissions.ts';
import { splitOnce } from './text.ts';

/** Where a connection comes from. A host that has no name goes by its address. */
export interface Site {
  readonly host: string;
  readonly address: string;
}

export interface SiteRule {
  readonly pattern: string;
  /** The dbref of the one player that it is about, if any. */
  readonly player?: number;
  /** Some of `SITE_OPTIONS`, in their order. */
  readonly options: readonly string[];
  readonly comment: string;
}

/** In the file, the rules after this line are the ones that @sitelock manages. */
const MARKER = '@sitelock';

const SITE_OPTIONS =
  'connect !connect create !create guest !guest register suspect deny_silent regexp god !god wizard !wizard admin !admin'.split(
    ' ',
  );
const SHORTHANDS = new Map([
  ['default', ['connect', 'create', 'guest']],
  ['none', ['!connect', '!create', '!guest']],
]);

/** The options that a list names, and its words that name none. */
export function siteOptions(list: string): { options: string[]; unknown: string[] } {
  const given = list.toLowerCase().match(/\S+/g) ?? [];
  const meanings = given.map(
    (word) => SHORTHANDS.get(word) ?? SITE_OPTIONS.filter((option) => word.startsWith(option)),
  );
  return {
    options: SITE_OPTIONS.filter((option) => meanings.flat().includes(option)),
    unknown: given.filter((_, index) => meanings[index].length === 0),
  };
}

/** Patterns are a shell's: `*`, `?` and `[0-4]`. */
function globAsRegex(glob: string): string {
  const part = (token: string): string => {
    if (token === '*' || token === '?') return token === '*' ? '.*' : '.';
    if (token[0] === '[' && token.length > 1) return token.replace(/^\[!/, '[^');
    return token.slice(-1).replace(/\W/, '\\$&');
  };
  return `^${glob.replace(/\[[!^]?.[^\]]*\]|\\?./g, part)}$`;
}

/** A rule's pattern, or what is wrong with it. */
export const regexOf = ({ pattern, options }: Pick<SiteRule, 'pattern' | 'options'>) =>
  options.includes('regexp') ? compileRegex(pattern) : compileRegex(globAsRegex(pattern), true);

/** Whether a rule can match only a name. Addresses have digits, dots and colons, and HTTP's rules have backticks. */
export const namesAHost = ({ pattern }: SiteRule): boolean => !/[:`]/.test(pattern) && /(?<!\\)[a-z]/i.test(pattern);

export const needsDns = ({ pattern }: SiteRule): string =>
  `The access rule for ${pattern} cannot match while use_dns is off.`;

function fits(rule: SiteRule, name: string): boolean {
  const regex = regexOf(rule);
  return typeof regex !== 'string' && Boolean(regex.exec(name));
}

function parseRule(line: string, complain: (fault: string) => void): SiteRule[] {
  const [text, comment = ''] = splitOnce(line.replace(/^(\S+\s+)#(?=\d)/, '$1'), '#');
  const [, pattern, player, list = ''] = /^\s*(\S+)(?:\s+(-?\d+)(?!\S))?(.*)/s.exec(text) ?? [];
  if (!pattern) return [];
  const { options, unknown } = siteOptions(list);
  const rule = {
    pattern,
    player: Number(player) >= 0 ? Number(player) : undefined,
    options: options.length > 0 ? options : siteOptions('none').options,
    comment: comment.trim(),
  };
  for (const word of unknown) complain(`${word} is not an access option`);
  const regex = regexOf(rule);
  if (typeof regex === 'string') complain(`${pattern} matches nothing: ${regex}`);
  return [rule];
}

/** The rules of PennMUSH's access.cnf. The first that fits a host's name decides for it, and likewise for its address. */
export class SiteRules {
  fixed: SiteRule[] = [];
  /** Newest first. Undefined until there is a marker. */
  managed: SiteRule[] | undefined = undefined;
  /** The file above its marker, which is written back as it was. */
  private head = '';

  get all(): SiteRule[] {
    return [...this.fixed, ...(this.managed ?? [])];
  }

  /** The place of a rule in @sitelock's list, in which the marker counts too. */
  numberOf(rule: SiteRule): number {
    return this.all.indexOf(rule) + (this.fixed.includes(rule) ? 1 : 2);
  }

  ruleFor(name: string, player?: MushObject): SiteRule | undefined {
    return this.all.find((rule) => (rule.player === undefined || rule.player === player?.id) && fits(rule, name));
  }

  /** Whether the rule for the site's name, or the rule for its address, has an option. */
  marks(site: Site, option: string, player?: MushObject): boolean {
    return this.optionsFor(site, player).some((options) => options.includes(option));
  }

  /** Whether nobody may connect, visit as a guest or create. */
  shutsOut(site: Site): boolean {
    const bars = SHORTHANDS.get('none') as string[];
    return this.optionsFor(site).some((options) => bars.every((bar) => options.includes(bar)));
  }

  admits(site: Site, player: MushObject): boolean {
    const roles = isGuest(player)
      ? ['guest']
      : ['connect', player.isGod && 'god', player.wizard && 'wizard', player.privileged && 'admin'];
    return !roles.some((role) => role && this.marks(site, `!${role}`, player));
  }

  /** `complain` is given the number of a line, and what is wrong with it. */
  read(text: string, complain: (line: number, fault: string) => void = () => {}): void {
    const lines = text.split('\n');
    const marker = lines.findIndex((line) => line.trim().toLowerCase() === MARKER);
    const rules = lines.map((line, index) =>
      line.trim().toLowerCase() === MARKER ? [] : parseRule(line, (fault) => complain(index + 1, fault)),
    );
    const end = marker < 0 ? lines.length : marker;
    this.head = lines.slice(0, end).join('\n').trimEnd();
    this.fixed = rules.slice(0, end).flat();
    this.managed = marker < 0 ? undefined : rules.slice(end).flat();
  }

  toString(): string {
    const line = ({ pattern, player = -2, options, comment }: SiteRule): string =>
      `${pattern} ${player} ${options.join(' ')}${comment && ` # ${comment}`}\n`;
    return `${this.head && `${this.head}\n`}${MARKER}\n${(this.managed ?? []).map(line).join('')}`;
  }

  private optionsFor({ host, address }: Site, player?: MushObject): (readonly string[])[] {
    return [...new Set([host, address])].map((name) => this.ruleFor(name, player)?.options ?? []);
  }
}
