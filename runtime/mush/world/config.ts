import { parseDuration } from '../values/durations.ts';
import { leadingInteger } from '../values/numbers.ts';

type Kind = 'flag' | 'number' | 'object' | 'duration' | 'text' | 'list';

interface Option<Value> {
  readonly kind: Kind;
  readonly initial: Value;
  /** Larger numbers are cut down to this. */
  readonly most: number;
}

const flag = (initial: boolean): Option<boolean> => ({ kind: 'flag', initial, most: 1 });
const number = (initial: number, most = 100_000): Option<number> => ({ kind: 'number', initial, most });
const object = (initial: number): Option<number> => ({ kind: 'object', initial, most: 2 ** 31 });
const seconds = (initial: number): Option<number> => ({ kind: 'duration', initial, most: 100_000 });
const text = (initial = ''): Option<string> => ({ kind: 'text', initial, most: 0 });
/** Each setting adds to the value. */
const list = (initial: string): Option<string> => ({ kind: 'list', initial, most: 0 });

/** PennMUSH's options, under its names and with the values of its distributed mush.cnf, and a few of our own. */
const GROUPS = {
  attribs: {
    adestroy: flag(false),
    amail: flag(false),
    player_listen: flag(true),
    player_ahear: flag(true),
    startups: flag(true),
    read_remote_desc: flag(false),
    room_connects: flag(true),
    reverse_shs: flag(true),
    empty_attrs: flag(true),
  },
  chat: {
    chat_token_alias: text(),
    use_muxcomm: flag(false),
    max_channels: number(200, 1000),
    max_player_chans: number(0, 100),
    chan_cost: number(1000, 10_000),
    noisy_cemit: flag(false),
    chan_title_len: number(80, 250),
  },
  cmds: {
    noisy_whisper: flag(false),
    possessive_get: flag(true),
    possessive_get_d: flag(false),
    link_to_object: flag(true),
    owner_queues: flag(false),
    full_invis: flag(false),
    wiz_noaenter: flag(false),
    really_safe: flag(true),
    destroy_possessions: flag(true),
    probate_judge: object(1),
  },
  cosmetic: {
    money_singular: text('Penny'),
    money_plural: text('Pennies'),
    player_name_spaces: flag(false),
    ansi_names: flag(true),
    only_ascii_in_names: flag(true),
    monikers: text(),
    float_precision: number(6, 14),
    comma_exit_list: flag(true),
    count_all: flag(false),
    page_aliases: flag(false),
    flags_on_examine: flag(true),
    ex_public_attribs: flag(true),
    wizwall_prefix: text('Broadcast:'),
    rwall_prefix: text('Admin:'),
    wall_prefix: text('Announcement:'),
    announce_connects: flag(true),
    chat_strip_quote: flag(true),
  },
  costs: {
    object_cost: number(10, 10_000),
    exit_cost: number(1, 10_000),
    link_cost: number(1, 10_000),
    room_cost: number(10, 10_000),
    queue_cost: number(10, 10_000),
    quota_cost: number(1, 10_000),
    find_cost: number(100, 10_000),
  },
  db: {
    player_start: object(0),
    master_room: object(2),
    base_room: object(0),
    default_home: object(0),
    exits_connect_rooms: flag(false),
    zone_control_zmp_only: flag(true),
    ancestor_room: object(-1),
    ancestor_exit: object(-1),
    ancestor_thing: object(-1),
    ancestor_player: object(-1),
    event_handler: object(-1),
  },
  dump: {
    dump_message: text('GAME: Saving database. Game may freeze for a few moments.'),
    dump_complete: text('GAME: Save complete. '),
    dump_interval: seconds(3600),
    purge_interval: seconds(601),
  },
  files: { access_file: text(), names_file: text() },
  flags: {
    player_flags: list(' enter_ok ansi no_command'),
    room_flags: list(' no_command'),
    exit_flags: list(' '),
    thing_flags: list(' no_command'),
    channel_flags: list(' player'),
  },
  funcs: {
    safer_ufun: flag(true),
    function_side_effects: flag(true),
    /** Ours: where PennMUSH 1.8.8 and the function specification differ, give the specification's result. */
    spec_results: flag(false),
  },
  limits: {
    max_aliases: number(3),
    max_dbref: object(0),
    max_attrs_per_obj: number(2048, 8192),
    max_logins: number(120, 1024),
    max_guests: number(-1, 128),
    max_named_qregs: number(50, 8192),
    connect_fail_limit: number(10, 50),
    idle_timeout: seconds(0),
    unconnected_idle_timeout: seconds(300),
    keepalive_timeout: seconds(300),
    whisper_loudness: number(100, 100),
    starting_quota: number(20, 10_000),
    starting_money: number(150, 10_000),
    paycheck: number(50, 1000),
    guest_paycheck: number(0, 1000),
    max_pennies: number(100_000),
    max_guest_pennies: number(1000),
    max_parents: number(10, 10_000),
    mail_limit: number(300, 5000),
    max_depth: number(10, 10_000),
    player_queue_limit: number(100),
    queue_loss: number(63, 10_000),
    queue_chunk: number(3),
    function_recursion_limit: number(50),
    function_invocation_limit: number(25_000),
    call_limit: number(100, 1_000_000),
    player_name_len: number(15, 8191),
    queue_entry_cpu_time: number(1500),
    use_quota: flag(true),
    /** Ours: the longest text that an evaluation, an attribute or a line of input can hold. */
    buffer_length: number(8191, 16_777_215),
  },
  log: { log_commands: flag(false), log_forces: flag(false) },
  messages: {
    connect_file: text(),
    motd_file: text(),
    wizmotd_file: text(),
    newuser_file: text(),
    register_create_file: text(),
    quit_file: text(),
    down_file: text(),
    full_file: text(),
    guest_file: text(),
  },
  net: {
    mud_name: text('PennMUSH'),
    mud_url: text(),
    port: number(4201, 65_535),
    logins: flag(true),
    player_creation: flag(true),
    guests: flag(true),
    pueblo: flag(false),
    sql_platform: text('disabled'),
    sql_database: text(),
  },
  tiny: {
    null_eq_zero: flag(false),
    tiny_booleans: flag(false),
    tiny_trim_fun: flag(false),
    tiny_math: flag(false),
    silent_pemit: flag(false),
  },
};

type Intersection<Union> = (Union extends unknown ? (each: Union) => void : never) extends (all: infer All) => void
  ? All
  : never;
type Options = Intersection<(typeof GROUPS)[keyof typeof GROUPS]>;

export type OptionName = keyof Options;
export type Config = { -readonly [Name in OptionName]: Options[Name]['initial'] };

export interface OptionInfo extends Option<boolean | number | string> {
  readonly name: OptionName;
  readonly group: string;
}

export const OPTIONS: ReadonlyMap<string, OptionInfo> = new Map(
  Object.entries(GROUPS).flatMap(([group, options]) =>
    Object.entries(options).map(([name, option]) => [name, { ...option, name, group } as OptionInfo] as const),
  ),
);

/** These name files on the server: only God sees them, and only the configuration file sets them. */
export const namesAFile = (option: OptionInfo): boolean =>
  option.group === 'files' || option.group === 'messages' || option.name === 'sql_database';

export const defaultConfig = (): Config =>
  Object.fromEntries([...OPTIONS].map(([name, { initial }]) => [name, initial])) as Config;

const SHORTEST_BUFFER = 1023;

function parseValue(
  config: Config,
  { name, kind, most }: OptionInfo,
  value: string,
): boolean | number | string | undefined {
  switch (kind) {
    case 'flag':
      return /^(?:yes|true|1)$/i.test(value) ? true : /^(?:no|false|0)$/i.test(value) ? false : undefined;
    case 'number':
    case 'object': {
      const least = name === 'buffer_length' ? SHORTEST_BUFFER : name === 'float_precision' ? 0 : -1;
      return Math.max(least, Math.min(most, leadingInteger(value.replace(/^#/, ''))));
    }
    case 'duration': {
      const length = parseDuration(value, name.includes('idle') ? 60 : 1);
      return length && Math.min(most, length);
    }
    case 'list':
      return `${config[name]} ${value}`.slice(0, 8191);
    case 'text':
      return value;
  }
}

/** Sets an option from text; false if the value does not suit it. */
export function setOption(config: Config, option: OptionInfo, value: string): boolean {
  const parsed = parseValue(config, option, value);
  if (parsed !== undefined) Object.assign(config, { [option.name]: parsed });
  return parsed !== undefined;
}

/** An option's value as `config()` and @config show it. */
export function showOption(config: Config, { name, kind }: OptionInfo): string {
  const value = config[name];
  if (typeof value !== 'number') return typeof value === 'string' ? value : value ? 'Yes' : 'No';
  if (kind !== 'duration') return kind === 'object' ? `#${value}` : String(value);
  const part = (count: number, unit: string) => (count >= 1 ? `${Math.floor(count)}${unit}` : '');
  return part(value / 3600, 'h') + part((value % 3600) / 60, 'm') + part(value % 60, 's');
}
