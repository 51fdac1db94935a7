/** Writes a textdump of any size, the same each time, at about a kilobyte for each object. */
import { writeAtomically } from '../../runtime/host/write-atomically.ts';
import { prose, seeded } from './random.ts';

const [SYSTEM, ROOT, WIZARD, FIRST_CLASS] = [0, 1, 2, 3];
const CLASSES = 20;
export const FIRST_THING = FIRST_CLASS + CLASSES;
const ROOM_SIZE = 20;

type Lines = (string | number | Lines)[];

const int = (value: number): Lines => [0, value];
const obj = (id: number): Lines => [1, id];
const str = (text: string): Lines => [2, text];
const list = (items: Lines[]): Lines => [4, items.length, items];
const map = (entries: [string, Lines][]): Lines => [10, entries.length, entries.map(([key, item]) => [str(key), item])];
const CLEAR: Lines = [5];

const range = (from: number, to: number, step = 1): number[] =>
  Array.from({ length: Math.max(Math.ceil((to - from) / step), 0) }, (_, at) => from + at * step);

interface Verb {
  readonly name: string;
  readonly code: string;
  readonly isCommand?: boolean;
}

interface Generated {
  readonly name: string;
  readonly flags?: number;
  readonly location?: number;
  readonly contents?: number[];
  readonly parent?: number;
  readonly children?: number[];
  readonly verbs?: Verb[];
  readonly properties?: string[];
  readonly values?: Lines[];
}

const ROOT_PROPERTIES = ['description', 'aliases', 'balance', 'statistics', 'friends', 'note', 'key', 'size'];
const CLASS_PROPERTIES = range(0, 12).map((number) => `message_${number}`);

const RAISE = `for o in [toobj(args[1])..toobj(args[2])]
o.balance = o.balance + 1;
endfor
notify(player, "raised");`;

const SPECIAL: Generated[] = [
  {
    name: 'System',
    verbs: [
      { name: 'do_login_command', code: `return args && args[1] == "connect" ? #${WIZARD} | 0;` },
      { name: 'checkpoint_finished', code: `notify(#${WIZARD}, tostr("checkpoint ", args[1]));` },
    ],
    properties: ['server_options', 'fg_ticks', 'fg_seconds'],
    values: [obj(SYSTEM), int(100_000_000), int(600)],
  },
  {
    name: 'Root',
    children: range(FIRST_CLASS, FIRST_THING),
    properties: ROOT_PROPERTIES,
    values: ROOT_PROPERTIES.map(() => int(0)),
  },
  {
    name: 'Wizard',
    flags: 7,
    verbs: [
      { name: 'eval', code: 'eval(argstr);', isCommand: true },
      { name: 'raise', code: RAISE, isCommand: true },
    ],
  },
];

function classOf(id: number, count: number, random: () => number): Generated {
  const values = [...CLASS_PROPERTIES.map(() => str(prose(random, 8))), ...ROOT_PROPERTIES.map(() => CLEAR)];
  const children = range(id + CLASSES, count, CLASSES);
  return { name: `Class ${id}`, parent: ROOT, children, properties: CLASS_PROPERTIES, values };
}

function thingOf(id: number, count: number, random: () => number): Generated {
  const pick = (limit: number): number => Math.floor(random() * limit);
  const room = id - ((id - FIRST_THING) % ROOM_SIZE);
  const messages = CLASS_PROPERTIES.map(() => (pick(6) === 0 ? str(prose(random, 8)) : CLEAR));
  const values = [
    str(prose(random, 60)),
    list(range(0, 3).map(() => str(prose(random, 2)))),
    int(1000),
    map(['agility', 'health', 'strength'].map((key) => [key, int(pick(100))])),
    list(range(0, 8).map(() => obj(pick(count)))),
  ];
  const code = range(0, 12).map(
    () => `if (this.balance > ${pick(1000)})\nnotify(player, "${prose(random, 6)}");\nendif`,
  );
  return {
    name: prose(random, 3),
    location: room === id ? -1 : room,
    contents: room === id ? range(id + 1, Math.min(id + ROOM_SIZE, count)) : [],
    parent: FIRST_CLASS + ((id - FIRST_CLASS) % CLASSES),
    verbs: id % 10 === 0 ? [{ name: `use_${id}`, code: code.join('\n') }] : [],
    values: [...messages, ...values, CLEAR, CLEAR, CLEAR],
  };
}

function objectLines(id: number, object: Generated): Lines {
  const { name, flags = 0, location = -1, contents = [], parent = -1, children = [] } = object;
  const { verbs = [], properties = [], values = [] } = object;
  return [
    [
      `#${id}`,
      name,
      flags,
      WIZARD,
      obj(location),
      int(0),
      list(contents.map(obj)),
      obj(parent),
      list(children.map(obj)),
    ],
    [verbs.length, verbs.map((verb) => [verb.name, WIZARD, verb.isCommand ? [88, -2] : [173, -1]])],
    [properties.length, properties, values.length, values.map((value) => [value, WIZARD, 1])],
  ];
}

/** `connect wizard` logs in, `;` runs statements, and `raise FIRST LAST` adds to those objects' balances. */
export function generateMoo(path: string, count: number): void {
  const random = seeded(count);
  const programs: Lines[] = [];
  writeAtomically(path, (write) => {
    const print = (lines: Lines): void => write(Buffer.from(`${(lines as unknown[]).flat(20).join('\n')}\n`));
    print(['** LambdaMOO Database, Format Version 17 **', 1, WIZARD, '0 values pending finalization', '0 clocks']);
    print([
      ['queued', 'suspended', 'interrupted'].map((kind) => `0 ${kind} tasks`),
      '0 active connections with listeners',
    ]);
    print([count]);
    for (let id = 0; id < count; id++) {
      const object = SPECIAL[id] ?? (id < FIRST_THING ? classOf : thingOf)(id, count, random);
      print(objectLines(id, object));
      for (const [at, { code }] of object.verbs?.entries() ?? []) programs.push([`#${id}:${at}`, code, '.']);
    }
    print([0, programs.length, programs]);
  });
}
