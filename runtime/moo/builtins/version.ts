/** `server_version()`. Cores test it for features, so it starts with the version of the server that a world follows. */
import { type as systemName } from 'node:os';
import { RELEASE, VERSION } from '../../host/version.ts';
import { DEFAULT_VALUE_BYTES, E_INVARG, Float, listOf, NOTHING, raise, type Value } from '../values/index.ts';
import { DEFAULT_TICKS, LAMBDAMOO_TICKS } from '../world/default-ticks.ts';
import type { World } from '../world/world.ts';
import { builtin } from './declare.ts';
import { DEEPEST_JSON } from './json/parse.ts';

const EXTENSION = `+stampede.${VERSION}`;
const [ON, OFF] = [listOf([0]), NOTHING];

type Facts = Map<string, Value | Facts>;

const facts = (entries: Record<string, Value | Facts>): Facts => new Map(Object.entries(entries));

/** Stunt kept LambdaMOO's number. */
const numbersOf = ({ older }: World) =>
  older ? { major: 1, minor: 8, release: 3 } : { major: 2, minor: 7, release: 3 };
const versionOf = (world: World): string => Object.values(numbersOf(world)).join('.') + EXTENSION;

/** What the other servers choose when they are built, with the values that describe this one. */
function optionsOf({ settings, older }: World): Facts {
  const ticks = older === 'lambdamoo' ? LAMBDAMOO_TICKS : DEFAULT_TICKS;
  const switches = (names: string, value: Value) => Object.fromEntries(names.split(' ').map((name) => [name, value]));
  return facts({
    NETWORK_PROTOCOL: 'NP_TCP',
    DEFAULT_PORT: 7777,
    NETWORK_STYLE: 'NS_BSD',
    MPLEX_STYLE: 'MP_POLL',
    OUTBOUND_NETWORK: settings.allowsOutbound ? 'ON' : 'OFF',
    DEFAULT_CONNECT_TIMEOUT: 300,
    MAX_QUEUED_OUTPUT: 65536,
    MAX_QUEUED_INPUT: 65536,
    MAX_LINE_BYTES: 5 * 2 ** 20,
    PLAYER_HUH: ON,
    OWNERSHIP_QUOTA: settings.legacy ? ON : OFF,
    ONLY_32_BITS: older ? ON : OFF,
    SAFE_RECYCLE: settings.legacy ? OFF : ON,
    NO_NAME_LOOKUP: 0,
    ...switches('UNFORKED_CHECKPOINTS STRING_INTERNING MEMO_SIZE MEMO_STRLEN MEMO_VALUE_BYTES ENABLE_GC', ON),
    ...switches('USE_ANCESTOR_CACHE THREAD_ARGON2 LOG_CODE_CHANGES INPUT_APPLY_BACKSPACE USE_TLS WAIF_DICT', ON),
    ...switches('BYTECODE_REDUCE_REF USE_GNU_MALLOC UNSAFE_FIO LOG_COMMANDS LOG_EVALS LOG_GC_STATS COLOR_LOGS', OFF),
    ...switches('INCLUDE_RT_VARS SAVE_FINISHED_TASKS IGNORE_PROP_PROTECTED', OFF),
    OUT_OF_BAND_PREFIX: '#$#',
    OUT_OF_BAND_QUOTE_PREFIX: '#$"',
    DEFAULT_MAX_STACK_DEPTH: 50,
    DEFAULT_FG_TICKS: ticks.foreground,
    DEFAULT_BG_TICKS: ticks.background,
    DEFAULT_FG_SECONDS: 5,
    DEFAULT_BG_SECONDS: 3,
    ...switches('PATTERN_CACHE_SIZE PCRE_PATTERN_CACHE_SIZE', 20),
    ...switches(
      'DEFAULT_MAX_STRING_CONCAT DEFAULT_MAX_LIST_VALUE_BYTES DEFAULT_MAX_MAP_VALUE_BYTES',
      DEFAULT_VALUE_BYTES,
    ),
    ...switches('MIN_STRING_CONCAT_LIMIT MIN_LIST_VALUE_BYTES_LIMIT MIN_MAP_VALUE_BYTES_LIMIT', 1021),
    JSON_MAX_PARSE_DEPTH: DEEPEST_JSON,
    ...switches('EXEC_MAX_PROCESSES FILE_IO_MAX_FILES', 256),
    FILE_IO_BUFFER_LENGTH: 4096,
    DEFAULT_LAG_THRESHOLD: new Float(5),
    TOTAL_BACKGROUND_THREADS: Number(process.env.UV_THREADPOOL_SIZE) || 4,
    DEFAULT_THREAD_MODE: 1,
  });
}

/** A package has no checkout, so its `commit` is the digest of the sources that it was built from. */
const SOURCE = facts({
  vcs: 'release',
  vcs_version: VERSION,
  commit: RELEASE.slice(VERSION.length + 1),
  branch: '',
  url: '',
  name: 'Stampede',
  version: VERSION,
  node: process.versions.node,
});

function asPairs(node: Value | Facts): Value {
  return node instanceof Map ? listOf([...node].map(([key, value]) => listOf([key, asPairs(value)]))) : node;
}

export const versionBuiltin = builtin({
  name: 'server_version',
  params: ['any path?'],
  returns: 'any',
  summary: 'The version; with a path such as `"source/name"` one fact about the server, and with `""` all of them.',
  run({ world }, path) {
    if (path === undefined) return versionOf(world);
    let node: Value | Facts = facts({
      ...numbersOf(world),
      ext: EXTENSION,
      string: versionOf(world),
      os: systemName(),
      features: facts({}),
      options: optionsOf(world),
      source: SOURCE,
    });
    for (const key of typeof path === 'string' && path !== '' ? path.replace(/\/$/, '').split('/') : []) {
      node = (node instanceof Map ? node.get(key) : undefined) ?? raise(E_INVARG);
    }
    return asPairs(node);
  },
});
