import { flagListing, listedFlags } from '../actions/flag-listing.ts';
import { grantPowers } from '../actions/flags.ts';
import { type Call, commandGroup } from '../game/declare.ts';
import type { Reply } from '../values/reply.ts';
import { isAttributeName } from '../world/attribute.ts';
import { type Flag, type FlagTable, Perm, permissionNames, typeNames } from '../world/flag-table.ts';
import type { FlagKind } from '../world/flags.ts';
import { type MushObject, Types } from '../world/object.ts';
import { upper } from '../world/text.ts';

const BAD_PERMISSIONS = "I don't understand those permissions.";
const BAD_TYPES = "I don't understand the list of types.";
const CHANGES = ['add', 'delete', 'alias', 'restrict', 'disable', 'enable', 'letter', 'type'] as const;

function readPermissions(text: string): number | undefined {
  const bits = permissionNames.parse(text);
  return /^(?:any)?$/i.test(text) ? 0 : bits === 0 || bits & (Perm.internal | Perm.disabled) ? undefined : bits;
}

const readTypes = (text: string): number => (/^(?:any)?$/i.test(text) ? Types.any : typeNames.parse(text));

/** Each method gives its reply. */
class TableEditor {
  private readonly table: FlagTable;
  private readonly noun: string;
  private readonly title: string;

  constructor(
    private readonly who: MushObject,
    private readonly kind: FlagKind,
  ) {
    this.table = who.world[kind];
    [this.noun, this.title] = kind === 'flags' ? ['flag', 'Flag'] : ['power', 'Power'];
  }

  describe(name: string): string {
    const flag = this.table.find(name) ?? (this.who.isGod ? this.table.complete(upper(name)) : undefined);
    if (!flag) return `No such ${this.noun}.`;
    const rows = {
      Name: flag.name,
      Character: flag.letter,
      Aliases: this.table.aliasesOf(flag).join(' '),
      'Type(s)': upper(typeNames.names(flag.types)),
      Perms: permissionNames.names(flag.setBy),
      ResetPrms: permissionNames.names(flag.clearBy),
    };
    return Object.entries(rows)
      .map(([label, value]) => `${label.padStart(9)}: ${value}`)
      .join('\n');
  }

  change(change: (typeof CHANGES)[number], name: string, args: readonly string[]): string {
    if (!this.who.isGod)
      return ['add', 'restrict', 'type'].includes(change)
        ? "You don't have enough magic for that."
        : "You don't look like God.";
    const flag = change === 'delete' ? this.table.get(upper(name)) : this.table.complete(upper(name));
    const unknown = ['restrict', 'type'].includes(change) ? `No such ${this.noun}.` : `I don't know that ${this.noun}.`;
    const reply = change === 'add' ? this.add(name, args) : flag ? this[change](flag, args) : unknown;
    this.who.world.events.emit('tables');
    return reply;
  }

  private letterFault(letter: string, types: number): string | undefined {
    if (letter.length > 1) return `${this.title} characters must be single characters.`;
    const other = this.table.findLetter(letter, types);
    return other && `Letter conflicts with the ${other.name} ${this.noun}.`;
  }

  private add(name: string, [letter = '', typeList = '', setting = '', clearing = '']: readonly string[]): string {
    if (name === '') return `You must provide a name for the ${this.noun}.`;
    if (name.length === 1) return `${this.title} names must be longer than one character.`;
    if (name.includes(' ')) return `${this.title} names may not contain spaces.`;
    if (!isAttributeName(upper(name))) return `That's not a valid ${this.noun} name.`;
    const [types, setBy, clearBy] = [
      readTypes(typeList),
      readPermissions(setting),
      readPermissions(clearing || setting),
    ];
    const fault = types === 0 ? BAD_TYPES : this.letterFault(letter, types);
    if (fault || setBy === undefined || clearBy === undefined) return fault ?? BAD_PERMISSIONS;
    if (!this.table.get(upper(name))) this.table.define({ name: upper(name), letter, types, setBy, clearBy });
    return this.describe(name);
  }

  private delete(flag: Flag): string {
    const { world } = this.who;
    if (flag.setBy & Perm.internal) return 'There are probably easier ways to crash your MUSH.';
    for (const object of world.objects)
      if (object[this.kind].has(flag.key))
        world[this.kind === 'flags' ? 'setFlag' : 'setPower'](object, flag.key, false);
    this.table.remove(flag);
    return `${this.title} ${flag.name} deleted.`;
  }

  private alias(flag: Flag, [given = '']: readonly string[]): string {
    const alias = upper(given.replace(/^!/, ''));
    if (given === '') return 'You must provide a name for the alias.';
    if (alias.length <= 1) return `${this.title} aliases must be longer than one character.`;
    if (alias.includes(' ')) return `${this.title} aliases may not contain spaces.`;
    const present = this.table.complete(alias);
    if (given[0] !== '!') {
      if (present) return `That alias already matches the ${present.name} ${this.noun}.`;
      this.table.set(alias, flag);
    } else if (alias === flag.key) return `That's the ${this.noun}'s name, not an alias.`;
    else if (this.table.get(alias) !== flag) return `That isn't an alias of the ${flag.name} ${this.noun}.`;
    else this.table.delete(alias);
    return this.describe(flag.key);
  }

  private restrict(flag: Flag, [setting = '', clearing = '']: readonly string[]): string {
    if (setting === '') return `How do you want to restrict that ${this.noun}?`;
    const [setBy, clearBy] = [readPermissions(setting), readPermissions(clearing || setting)];
    if (setBy === undefined || clearBy === undefined) return BAD_PERMISSIONS;
    Object.assign(flag, { setBy, clearBy });
    return `Permissions on ${flag.name} ${this.noun} set.`;
  }

  private disable(flag: Flag): string {
    if (flag.setBy & Perm.disabled) return `That ${this.noun} is already disabled.`;
    flag.setBy |= Perm.disabled;
    return `${this.title} ${flag.name} disabled.`;
  }

  private enable(flag: Flag): string {
    if (!(flag.setBy & Perm.disabled)) return `That ${this.noun} is not disabled.`;
    flag.setBy &= ~Perm.disabled;
    return `${this.title} ${flag.name} enabled.`;
  }

  private letter(flag: Flag, [letter = '']: readonly string[]): string {
    const fault = this.letterFault(letter, flag.types);
    if (!fault) flag.letter = letter;
    return fault ?? `Letter for ${this.noun} ${flag.name} ${letter === '' ? 'cleared' : `set to '${letter}'`}.`;
  }

  private type(flag: Flag, [list = '']: readonly string[]): string {
    if (list === '') return `What type do you want to make that ${this.noun}?`;
    const types = readTypes(list);
    if (types === 0) return BAD_TYPES;
    if (this.who.world.objects.some((object) => object[this.kind].has(flag.key) && !(types & Types[object.type]))) {
      return `Objects of other types already have this ${this.noun} set. Search for them and remove it first.`;
    }
    flag.types = types;
    return `Type of ${flag.name} ${this.noun} set.`;
  }
}

function administer({ who, left, rights, switches, name }: Call, kind: FlagKind): Reply {
  const title = kind === 'flags' ? 'Flags' : 'Powers';
  if (switches.has('list')) return `${title}: ${flagListing(who, kind, left)}`;
  if (switches.has('decompile')) {
    const lines = listedFlags(who, kind, left).map(({ name: flagName, letter, types, setBy, clearBy }) => {
      const details = [
        letter,
        types === Types.any ? '' : upper(typeNames.names(types)),
        permissionNames.names(setBy),
        permissionNames.names(clearBy),
      ];
      return `\n${name.toLowerCase()}/add ${flagName}=${details.join(',')}`.replace(/=?,*$/, '');
    });
    return `@@ ${title}: ${lines.join('')}`;
  }
  const editor = new TableEditor(who, kind);
  const change = CHANGES.find((each) => switches.has(each));
  if (change) return editor.change(change, left, rights);
  if (kind !== 'powers' || !rights[0]) return editor.describe(left);
  grantPowers(who, left, rights[0]);
}

const switches = `${CHANGES.join(' ')} list decompile`;

export const flagAdministration = commandGroup('Extending the game', {
  '@flag': {
    usage: 'flag[=letter,types,setters,clearers]',
    summary: 'Describes, adds or changes a flag.',
    switches,
    right: 'list',
    restrict: 'nogagged',
    run: (call) => administer(call, 'flags'),
  },
  '@power': {
    restrict: 'logargs',
    usage: 'object=[!]power',
    summary: 'Gives or takes a power; with switches, works as @flag does.',
    switches,
    right: 'list',
    run: (call) => administer(call, 'powers'),
  },
});
