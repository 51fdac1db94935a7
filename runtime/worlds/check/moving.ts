/** What would go differently in a world that has come from another server, and which flag avoids it. */
import type { LocatedDiagnostic } from '../../../compiler/emit/diagnostics.ts';
import type { Expression, Program as Tree } from '../../../compiler/moo/ast.ts';
import { isFreeName, type OlderServer, wrapTo32 } from '../../../compiler/moo/older/language.ts';
import { PREDEFINED_VARIABLES } from '../../../compiler/moo/vocabulary.ts';
import { forEachExpression, forEachStatement, statementExpressions } from '../../../compiler/moo/walk.ts';
import { unresumableTasks } from '../../moo/formats/saved-tasks/restore.ts';
import { serverOfFormat } from '../../moo/formats/textdump/format.ts';
import { fromByteString, isInt, toLiteral } from '../../moo/values/index.ts';
import { isReservedName, peekProperty } from '../../moo/world/record.ts';
import type { World } from '../../moo/world/world.ts';
import type { MooWorld } from '../open-world.ts';

const SERVER_NAMES = { lambdamoo: 'LambdaMOO', stunt: 'Stunt' } as const;
const MOST_NAMED = 4;

interface Difference {
  readonly code: string;
  /** What happens here without the flag. */
  readonly effect: string;
  isAt(node: Expression, server: OlderServer): boolean;
}

const calls = (node: Expression, names: string): boolean =>
  node.kind === 'builtinCall' && names.split(' ').includes(node.name);
const isLarge = (node: Expression): boolean => node.kind === 'int' && Math.abs(Number(node.value)) >= 2 ** 24;

const DIFFERENCES: readonly Difference[] = [
  {
    code: 'remainder-sign',
    effect: "`%' takes the sign of the divisor, so that -7 % 3 is 2 and not -1",
    isAt: (node) => node.kind === 'binary' && node.operator === '%',
  },
  {
    code: 'integer-width',
    effect: 'integers have 64 bits, so that arithmetic with large ones does not wrap',
    isAt: (node) => isLarge(node) || (node.kind === 'binary' && /<<|>>/.test(node.operator)),
  },
  {
    code: 'hash-algorithm',
    effect: 'hashes are SHA-256 and not MD5, so that stored ones do not match',
    isAt: (node, server) => server === 'lambdamoo' && calls(node, 'string_hash binary_hash value_hash'),
  },
  {
    code: 'result-form',
    effect: 'connection_name(), listeners(), memory_usage(), queue_info() and queued_tasks() give other forms',
    isAt: (node) => calls(node, 'connection_name listeners memory_usage queue_info queued_tasks'),
  },
  {
    code: 'result-form',
    effect:
      'parse_json() gives booleans and E_NONE, lines of binary files keep their newlines, and switch_player() calls hooks',
    isAt: (node, server) => server === 'stunt' && calls(node, 'parse_json file_readline file_readlines switch_player'),
  },
  {
    code: 'predefined-variable',
    effect: "variables such as `true' and `map' have a value before they are assigned",
    isAt: (node, server) =>
      node.kind === 'variable' && isFreeName(PREDEFINED_VARIABLES[node.slot]?.toLowerCase(), server),
  },
];

function differencesIn(tree: Tree, server: OlderServer): Set<Difference> {
  const found = new Set<Difference>();
  const visit = (node: Expression): void => {
    for (const difference of DIFFERENCES) if (difference.isAt(node, server)) found.add(difference);
  };
  forEachStatement(tree.body, (statement) => {
    for (const expression of statementExpressions(statement)) forEachExpression(expression, visit);
  });
  return found;
}

function listed(places: readonly string[]): string {
  const more = places.length > MOST_NAMED ? ` and ${places.length - MOST_NAMED} more` : '';
  return places.slice(0, MOST_NAMED).join(', ') + more;
}

type Note = [code: string, message: string];

function* notesOnCode(world: World, server: OlderServer): Generator<Note> {
  const places = new Map(DIFFERENCES.map((difference) => [difference, [] as string[]]));
  for (const { self, verbs } of world.records()) {
    for (const { names, program } of verbs) {
      const tree = program?.tree();
      for (const difference of tree ? differencesIn(tree, server) : [])
        places.get(difference)?.push(`${toLiteral(self)}:${names.split(' ', 1)[0]}`);
    }
  }
  for (const [{ code, effect }, verbs] of places) if (verbs.length > 0) yield [code, `${effect}; see ${listed(verbs)}`];
}

function* notesOnSettings(world: World): Generator<Note> {
  const system = world.system.record;
  const limits = ['maxint', 'minint'].filter((name) => peekProperty(system, name) !== undefined);
  if (limits.length > 0)
    yield [
      'integer-limits',
      `${limits.map((name) => `$${name}`).join(' and ')} would be overwritten with 64-bit values`,
    ];
  if (isInt(peekProperty(system, 'dump_interval')) && world.options.get('dump_interval') === undefined)
    yield ['dump-interval', '#0.dump_interval is not read; $server_options.dump_interval is'];
  const hasQuota = [...world.records()].some((record) => isInt(peekProperty(record, 'ownership_quota')));
  if (hasQuota) yield ['ownership-quota', 'ownership_quota does not limit create()'];
}

function* hiddenProperties(world: World): Generator<Note> {
  for (const { self, definitions } of world.records()) {
    for (const { name, key } of definitions) {
      if (!isReservedName(world, key)) continue;
      const cure = isFreeName(key, 'lambdamoo')
        ? `; --as ${key === 'a' ? 'lambdamoo' : 'lambdamoo or --as stunt'} shows it`
        : '';
      yield ['hidden-property', `${toLiteral(self)}.${name} is hidden by the built-in property of that name${cure}`];
    }
  }
}

/** Some builds of the older servers have 64 bits. */
function* wideIntegers(world: World): Generator<Note> {
  const places = [...world.records()].flatMap(({ self, values, layout }) =>
    values.flatMap((value, slot) =>
      isInt(value) && value !== wrapTo32(value) ? `${toLiteral(self)}.${layout.definitions[slot].name}` : [],
    ),
  );
  if (places.length > 0)
    yield [
      'wide-integer',
      `arithmetic wraps at 32 bits with --as ${world.older}, but ${listed(places)} hold more; --legacy keeps 64`,
    ];
}

function* notesOn({ world, version }: MooWorld): Generator<Note> {
  const server = world.settings.as === undefined && version !== undefined ? serverOfFormat(version) : undefined;
  if (server !== undefined) {
    const name = SERVER_NAMES[server];
    yield ['older-server', `format ${version} is ${name}'s; with --as ${server}, the world behaves as it did there`];
    for (const [code, message] of [...notesOnCode(world, server), ...notesOnSettings(world)])
      yield [code, `without --as ${server}, ${message}`];
  }
  yield* hiddenProperties(world);
  if (world.older) yield* wideIntegers(world);
  const { forked, suspended, interrupted } = unresumableTasks(world);
  for (const { id } of [...forked, ...suspended, ...interrupted])
    yield ['unresumable-task', `task ${id} cannot be resumed; it is kept in the database, and does not run`];
}

/** These are about the world as a whole, so they stand at the first line of `path`, and quote none. */
export function movingFindings(opened: MooWorld, path: string): LocatedDiagnostic[] {
  return Array.from(notesOn(opened), ([code, message]) => ({
    severity: 'warning',
    code,
    message: fromByteString(message),
    place: path,
    line: 1,
    column: 1,
    sourceLine: '',
  }));
}
