import { Attr } from './attribute.ts';
import { NameTable } from './name-table.ts';
import { GOD } from './object.ts';
import { words } from './text.ts';

/** An attribute that the whole game knows: it has an @command, and starts with these flags wherever it is set. */
export interface StandardAttribute {
  name: string;
  flags: number;
  /** The dbref of whoever defined it. */
  creator: number;
  /** From @attribute/limit: a regular expression that values must match. */
  limit?: string;
  /** From @attribute/enum: the allowed values, each between two copies of the first character. */
  choices?: string;
}

const { noCommand, prefixMatch, noInherit, noClone, wizard, visual, locked, mortalDark, noDump } = Attr;
const plain = noCommand | prefixMatch;
const keptByServer = wizard | locked | noClone;

/** Each of these has a message for the actor, an O- message for onlookers and an A- action. */
const VERBS =
  'BUY DROP EFAIL ENTER FAILURE FOLLOW GIVE LEAVE LFAIL MOVE PAYMENT RECEIVE SUCCESS TPORT UFAIL UNFOLLOW USE ZENTER ZLEAVE IDESCRIBE';
const REGISTERS = [...'VWX'].flatMap((first) => [...'ABCDEFGHIJKLMNOPQRSTUVWXYZ'].map((second) => first + second));

const BY_FLAGS: readonly (readonly [number, string])[] = [
  [plain, VERBS.replace(/\w+/g, '$& O$& A$&')],
  [plain, 'ODESCRIBE ADESCRIBE ONAME ANAME OXENTER OXLEAVE OXMOVE OXTPORT ACLONE ACONNECT ADISCONNECT STARTUP'],
  [plain, 'LISTEN AHEAR AAHEAR AMHEAR FILTER INFILTER PREFIX INPREFIX SPEECHMOD AWAY HAVEN IDLE'],
  [plain, 'CHATFORMAT CONFORMAT DESCFORMAT EXITFORMAT IDESCFORMAT INVFORMAT NAMEFORMAT PAGEFORMAT OUTPAGEFORMAT'],
  [plain, 'CHARGES RUNOUT COST PRICELIST EALIAS LALIAS EXITTO VRML_URL MAILFILTER MAILFORWARDLIST MAILSIGNATURE'],
  [plain | visual, 'ALIAS NAMEACCENT SEX'],
  [plain | visual | Attr.public | Attr.nearby, 'DESCRIBE'],
  [plain | noInherit, 'FORWARDLIST DEBUGFORWARDLIST'],
  [plain | noInherit | noClone, 'TFPREFIX'],
  [plain | noInherit | noClone | wizard, 'FOLLOWERS FOLLOWING'],
  [plain | noClone | wizard | mortalDark, 'COMMENT'],
  [plain | keptByServer, 'MAILCURF MAILFILTERS MAILFOLDERS'],
  [prefixMatch | keptByServer, 'LASTIP LASTFAILED LASTLOGOUT LASTPAGED LASTSITE'],
  [prefixMatch | keptByServer | visual, 'LAST'],
  [prefixMatch | wizard, 'AMAIL'],
  [prefixMatch | wizard | noInherit | noClone, 'ADESTROY'],
  [noCommand, 'DESTINATION'],
  [noCommand | visual, 'TZ'],
  [noCommand | visual | noInherit | Attr.public, 'DOING'],
  [noCommand | visual | wizard | locked, 'MONIKER'],
  [noCommand | keptByServer, 'MAILQUOTA'],
  [noCommand | keptByServer | Attr.internal, 'XYXXY'],
  [keptByServer | noInherit, 'REGISTERED_EMAIL'],
  [mortalDark | locked, 'RQUOTA'],
  [wizard | noInherit | noClone | noDump, 'QUEUE'],
  [locked | noInherit | noClone | noDump, 'SEMAPHORE'],
  [0, REGISTERS.join(' ')],
];

const ALIASES =
  'DESC:DESCRIBE IDESC:IDESCRIBE SUCC:SUCCESS ASUCC:ASUCCESS OSUCC:OSUCCESS FAIL:FAILURE AFAIL:AFAILURE OFAIL:OFAILURE';

export class StandardAttributes extends NameTable<StandardAttribute> {
  constructor() {
    super();
    for (const [flags, names] of BY_FLAGS) {
      for (const name of words(names)) this.set(name, { name, flags, creator: GOD });
    }
    for (const pair of words(ALIASES)) {
      const [alias, name] = pair.split(':');
      this.set(alias, this.get(name) as StandardAttribute);
    }
  }

  /** The attribute with this name or alias, or that allows this abbreviation. */
  resolve(name: string): StandardAttribute | undefined {
    const exact = this.get(name);
    if (exact) return exact;
    const abbreviated = this.abbreviated(name);
    return abbreviated && abbreviated.flags & prefixMatch ? abbreviated : undefined;
  }

  /** The full name that an alias or an abbreviation stands for. */
  meantBy(name: string): string | undefined {
    const standard = this.resolve(name);
    return standard !== undefined && standard.name !== name ? standard.name : undefined;
  }

  /** The flags that a new attribute called `name` starts with. */
  flagsFor(name: string): number {
    const standard = this.get(name);
    return standard?.name === name ? standard.flags : 0;
  }

  /** Sorted, without aliases. */
  all(): StandardAttribute[] {
    return this.names().flatMap((name) => (this.get(name)?.name === name ? [this.get(name) as StandardAttribute] : []));
  }
}
