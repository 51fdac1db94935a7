/**
 * Every option of PennMUSH 1.8.8, under its name and with the value of its distributed mush.cnf, and a few of our own.
 * To add one, give it a line here and read it as `world.config.name`. A test checks that each is either read
 * somewhere or listed in `without-effect.ts`.
 */

export type Kind = 'flag' | 'number' | 'object' | 'duration' | 'text' | 'list' | 'monikers';

export interface Option<Value> {
  readonly kind: Kind;
  readonly initial: Value;
  /** Larger numbers are cut down to this. */
  readonly most: number;
  /** Only the configuration file sets it. */
  readonly fileOnly?: boolean;
  /** Only God sees it. */
  readonly secret?: boolean;
}

const flag = (initial: boolean): Option<boolean> => ({ kind: 'flag', initial, most: 1 });
const number = (initial: number, most = 100_000): Option<number> => ({ kind: 'number', initial, most });
const object = (initial: number): Option<number> => ({ kind: 'object', initial, most: 2 ** 31 });
const seconds = (initial: number, most = 100_000): Option<number> => ({ kind: 'duration', initial, most });
const text = (initial = ''): Option<string> => ({ kind: 'text', initial, most: 0 });
/** Each setting adds to the value. */
const list = (initial: string): Option<string> => ({ kind: 'list', initial, most: 0 });
/** A file on the server, to be found with `filePath`. Empty means none. */
const file = (): Option<string> => ({ ...text(), fileOnly: true });
const secret = (initial = ''): Option<string> => ({ ...text(initial), fileOnly: true, secret: true });

/** The options, by the group that @config lists them in. The groups are in the order of PennMUSH's `config()`. */
export const GROUPS = {
  files: {
    input_database: secret(),
    output_database: secret(),
    crash_database: secret(),
    mail_database: secret(),
    chat_database: secret(),
    compress_suffix: secret(),
    compress_program: secret(),
    uncompress_program: secret(),
    access_file: secret(),
    names_file: secret(),
    chunk_swap_file: secret(),
    chunk_swap_initial_size: { ...number(2048, 1_000_000), fileOnly: true, secret: true },
    chunk_cache_memory: { ...number(1_000_000, 1_000_000_000), fileOnly: true, secret: true },
    ssl_private_key_file: secret(),
    ssl_certificate_file: secret(),
    ssl_ca_file: secret(),
    ssl_ca_dir: secret(),
    dict_file: secret(),
    colors_file: secret(),
  },
  messages: {
    connect_file: secret(),
    motd_file: secret(),
    wizmotd_file: secret(),
    newuser_file: secret(),
    register_create_file: secret(),
    quit_file: secret(),
    down_file: secret(),
    full_file: secret(),
    guest_file: secret(),
    who_file: secret(),
    connect_html_file: secret(),
    motd_html_file: secret(),
    wizmotd_html_file: secret(),
    newuser_html_file: secret(),
    register_create_html_file: secret(),
    quit_html_file: secret(),
    down_html_file: secret(),
    full_html_file: secret(),
    guest_html_file: secret(),
    who_html_file: secret(),
    index_html_file: secret(),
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
    http_handler: object(0),
    http_per_second: number(3),
  },
  net: {
    mud_name: text('PennMUSH'),
    mud_url: text(),
    ip_addr: text(),
    ssl_ip_addr: text(),
    port: number(4201, 65_535),
    ssl_port: number(0, 65_535),
    socket_file: file(),
    use_ws: flag(true),
    ws_url: text('/wsclient'),
    /** PennMUSH's mush.cnf turns it on. A game that has no such file asks nothing of the network. */
    use_dns: flag(false),
    /** Ours: the resolver to ask, as `10.0.0.1` or `10.0.0.1:53`, in place of the system's. */
    dns_server: secret(),
    logins: flag(true),
    player_creation: flag(true),
    guests: flag(true),
    pueblo: flag(false),
    sql_platform: text('disabled'),
    sql_host: text('127.0.0.1'),
    sql_username: secret(),
    sql_password: secret(),
    sql_database: secret(),
    ssl_require_client_cert: flag(false),
  },
  dump: {
    forking_dump: flag(true),
    dump_message: text('GAME: Saving database. Game may freeze for a few moments.'),
    dump_complete: text('GAME: Save complete. '),
    dump_warning_1min: text('GAME: Database save in 1 minute.'),
    dump_warning_5min: text('GAME: Database save in 5 minutes.'),
    dump_interval: seconds(3600),
    warn_interval: seconds(3600, 32_000),
    purge_interval: seconds(601, 10_000),
    dbck_interval: seconds(599, 10_000),
  },
  cosmetic: {
    money_singular: text('Penny'),
    money_plural: text('Pennies'),
    player_name_spaces: flag(false),
    ansi_names: flag(true),
    only_ascii_in_names: flag(true),
    monikers: { ...text(), kind: 'monikers' } as Option<string>,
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
  limits: {
    max_aliases: number(3, 2 ** 31 - 1),
    max_dbref: object(0),
    max_attrs_per_obj: number(2048, 8192),
    max_logins: number(120, 1024),
    max_guests: number(-1, 128),
    max_named_qregs: number(50, 8192),
    connect_fail_limit: number(10, 50),
    idle_timeout: seconds(0),
    unconnected_idle_timeout: seconds(300),
    keepalive_timeout: seconds(300, 10_000),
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
    chunk_migrate: number(150),
    /** Ours: the longest text that an evaluation, an attribute or a line of input can hold. */
    buffer_length: number(8191, 16_777_215),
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
  log: {
    use_syslog: flag(false),
    log_commands: flag(false),
    log_forces: flag(false),
    error_log: file(),
    command_log: file(),
    wizard_log: file(),
    checkpt_log: file(),
    trace_log: file(),
    connect_log: file(),
    mem_check: flag(false),
    use_connlog: flag(true),
  },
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
  tiny: {
    null_eq_zero: flag(false),
    tiny_booleans: flag(false),
    tiny_trim_fun: flag(false),
    tiny_math: flag(false),
    silent_pemit: flag(false),
  },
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
  costs: {
    object_cost: number(10, 10_000),
    exit_cost: number(1, 10_000),
    link_cost: number(1, 10_000),
    room_cost: number(10, 10_000),
    queue_cost: number(10, 10_000),
    quota_cost: number(1, 10_000),
    find_cost: number(100, 10_000),
  },
  /** Nobody sees these in the game, and only the configuration file sets them. */
  unlisted: {
    log_wipe_passwd: text('zap!'),
    use_chunk_system: flag(true),
    attr_compression: text('none'),
    log_max_size: number(100, 10_000),
    log_size_policy: text('trim'),
    sendmail_prog: text(),
    help_db: text(),
    connlog_db: file(),
  },
};
