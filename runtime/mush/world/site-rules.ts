import { Attr } from './attribute.ts';
import type { MushObject } from './object.ts';
import { capture } from './patterns.ts';
import { isGuest } from './permissions.ts';
import { splitOnce } from './text.ts';

export interface SiteRule {
  readonly pattern: string;
  /** The dbref of the one player that it is about, if any. */
  readonly player?: number;
  /** In lower case: `!connect`, `suspect` and so on. */
  readonly options: readonly string[];
  readonly comment: string;
}

/** In the file, the rules after this line are the ones that @sitelock manages. */
const MARKER = '@sitelock';
const OPTION = /^(?:!?(?:connect|guest|create|god|wizard|admin|register)|default|none|suspect|deny_silent|regexp)$/;

/** The options that a list names, in lower case. */
export const siteOptions = (list: string): string[] =>
  list
    .toLowerCase()
    .split(/\s+/)
    .filter((word) => OPTION.test(word));

/** The rules of PennMUSH's access.cnf. The first that matches an address decides. */
export class SiteRules {
  fixed: SiteRule[] = [];
  /** Newest first. */
  managed: SiteRule[] = [];

  get all(): SiteRule[] {
    return [...this.fixed, ...this.managed];
  }

  ruleFor(address: string, player?: MushObject): SiteRule | undefined {
    const applies = (rule: SiteRule): boolean => rule.player === undefined || rule.player === player?.id;
    return this.all.find(
      (rule) => applies(rule) && capture(rule.pattern, address, rule.options.includes('regexp') ? Attr.regexp : 0),
    );
  }

  forbids(address: string, action: string, player?: MushObject): boolean {
    const options = this.ruleFor(address, player)?.options;
    const shutOut = options !== undefined && (options.length === 0 || options.includes('none'));
    return shutOut || (options?.includes(`!${action}`) ?? false);
  }

  admits(address: string, player: MushObject): boolean {
    const roles = [
      isGuest(player) ? 'guest' : 'connect',
      player.isGod && 'god',
      player.wizard && 'wizard',
      player.privileged && 'admin',
    ];
    return !roles.some((role) => role && this.forbids(address, role, player));
  }

  read(text: string): void {
    const lists: SiteRule[][] = [[]];
    for (const line of text.split('\n')) {
      const [rule, comment = ''] = splitOnce(line.replace(/^(\S+\s+)#(?=\d)/, '$1'), '#');
      const [, pattern, player, options] = /^\s*(\S+)(?:\s+(-?\d+))?(.*)/s.exec(rule) ?? [];
      if (pattern === MARKER) lists.push([]);
      else if (pattern)
        lists.at(-1)?.push({
          pattern,
          player: Number(player) >= 0 ? Number(player) : undefined,
          options: siteOptions(options),
          comment: comment.trim(),
        });
    }
    this.fixed = lists[0];
    this.managed = lists.slice(1).flat();
  }

  toString(): string {
    const line = ({ pattern, player = -2, options, comment }: SiteRule): string =>
      `${pattern} ${player} ${options.join(' ')}${comment && ` # ${comment}`}\n`;
    return `${this.fixed.map(line).join('')}${MARKER}\n${this.managed.map(line).join('')}`;
  }
}
