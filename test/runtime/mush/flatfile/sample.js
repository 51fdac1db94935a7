// A small game in the three files that PennMUSH writes. The hash, of "pw", was made by PennMUSH 1.8.8.
import { typeAsGod } from '../../../../runtime/mush/server/console.ts';

const HASH =
  '2:sha512:nd204766f738b7cc51216ba4b6f22d7320d8538e3e28de7b8c9d959e1058f791fe990d23fc67f9b17253f21eb65cb0eb1f81c07bcc728739dc253988eaf27425d6:1797707389';

const attribute = ([name, value, flags = '']) =>
  ` name "${name}"\n  owner #1\n  flags "${flags}"\n  derefs 0\n  value "${value}"\n`;

const lock = ([type, key]) => ` type "${type}"\n  creator #1\n  flags "no_inherit"\n  derefs 0\n  key "${key}"\n`;

function object(id, name, type, { links = {}, flags = '', locks = [], attributes = [] }) {
  const { location = -1, contents = -1, exits = -1, next = -1, owner = 1 } = links;
  return `!${id}
name "${name}"
location #${location}
contents #${contents}
exits #${exits}
next #${next}
parent #-1
lockcount ${locks.length}
${locks.map(lock).join('')}owner #${owner}
zone #-1
pennies 10
type ${type}
flags "${flags}"
powers ""
warnings ""
created 1000000000
modified 1000000000
attrcount ${attributes.length}
${attributes.map(attribute).join('')}`;
}

const OBJECTS = [
  object(0, 'Square', 1, { links: { contents: 1, exits: 6 } }),
  object(1, 'One', 8, { links: { location: 0, exits: 0, next: 3 }, flags: 'WIZARD' }),
  object(2, 'Master Room', 1, {}),
  object(3, 'Bob', 8, {
    links: { location: 0, exits: 0, next: 5, owner: 3 },
    flags: 'CONNECTED',
    attributes: [['XYXXY', HASH, 'no_command no_clone wizard locked internal']],
  }),
  object(5, 'Box', 2, {
    links: { location: 0, exits: 2 },
    flags: 'WIZARD',
    locks: [['Basic', '=#3|SEX:f*']],
    attributes: [
      ['CMD', '$hi *:@pemit %#=hello %0'],
      ['DOUBLE', 'mul(%0,2)', 'visual'],
      ['STARTUP', '@function double=me,DOUBLE'],
      ['TEXT', 'caf\xe9 \\"q\\" \\\\\n\x02cr\x03red\x02c/\x03'],
      ['TREE', ''],
      ['TREE`LEAF', 'green'],
    ],
  }),
  object(6, 'Up;u', 4, { links: { location: 2, exits: 0 } }),
];

const SAVED = 'savedtime "Sun Sep 09 01:46:40 2001"';

export const DATABASE = `+V-4199422\ndbversion 6\n${SAVED}\n~7\n${OBJECTS.join('')}***END OF DUMP***\n`;

export const MAIL = `+15
1
1
"pals"
"Good company"
1
1
1
3
"*** End of MALIAS ***"
1
1
3
1000000000
"Sun Sep 09 01:46:40 2001"
"Greetings"
"From Bob"
0
***END OF DUMP***
`;

export const CHAT = `+V1
${SAVED}
channels 1
 name "Public"
  description "General talk"
  flags 1
  creator #1
  cost 1000
  buffer 2
  mogrifier #-1
  lock "speak"
  key "!#3"
  users 1
   dbref #3
    flags 0
    title "Sir"
***END OF DUMP***
`;

export const latin1 = (text) => Buffer.from(text, 'latin1');

/** The sample's files, for `t.testdir`. */
export const FILES = { outdb: latin1(DATABASE), maildb: MAIL, chatdb: CHAT };

/** Expressions, and what they give in the sample. */
export const FACTS = {
  'lcon(#0)': '#1 #3 #5',
  '[lexits(#0)] [loc(#6)] [home(Box)] [type(#4)]': '#6 #2 #2 GARBAGE',
  'decompose(get(Box/TEXT))': 'caf\xe9 "q" \\\\%r[ansi(r,red)]',
  '[lattr(Box/TREE**)] [flags(Box/DOUBLE)]': 'TREE TREE`LEAF v',
  '[lock(Box)] [elock(Box,Bob)] [elock(Box,me)]': '=#3|SEX:f* 1 0',
  '[checkpass(Bob,pw)] [checkpass(Bob,PW)] [hasflag(Bob,connected)]': '1 0 0',
  '[mailfrom(1)] [mailsubject(1)] [mail(1)] [malias(+pals)]': '#3 Greetings From Bob #3',
  '[cdesc(Public)] [cwho(Public,all)] [ctitle(Public,Bob)] [clock(Public/speak)]': 'General talk #3 Sir !#3',
};

export const think = (game, code) => typeAsGod(game, `think ${code}`).join('\n');

export const factsOf = (game) => Object.fromEntries(Object.keys(FACTS).map((code) => [code, think(game, code)]));
