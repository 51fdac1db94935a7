// How a random expression is tried, the same way here and on PennMUSH.
import { createHash } from 'node:crypto';
import { Mode } from '../../../../compiler/softcode/modes.ts';
import { ARGUMENTS, ATTRIBUTES, CHANGED, FUNCTIONS, LIMITS } from '../../../tools/random-softcode.js';
import { Table } from '../commands/table.js';

const LONGEST_ANSWER = 300;

const setting = (name) => `&${name} me=${ATTRIBUTES[name]}`;

export const SETUP = [
  '@set me=quiet',
  ...Object.keys(ATTRIBUTES).map(setting),
  ...Object.entries(FUNCTIONS).map(([name, attribute]) => `@function ${name}=me,${attribute}`),
];

const configuring = (limits) => Object.entries(LIMITS[limits]).map(([name, value]) => `@config/set ${name}=${value}`);

export const preparing = (source, limits) => [
  '@config/set call_limit=100',
  ...CHANGED.map(setting),
  `&RANDOM me=${source}`,
  ...configuring(limits),
];

/** Shows the value and the registers that it leaves; with colour and spaces, where the limits leave room for that. */
export function probe(limits) {
  const shown = [`[u(RANDOM,${ARGUMENTS})]`, '%q0/%qa/%qz/%q<long>'];
  return `think ${shown.map((text) => (limits === 'usual' ? `<[decompose(${text})]>` : `<${text}>`)).join('')}${limits === 'calls' ? '[t(1)]' : ''}`;
}

export function answerOf(lines) {
  const text = lines.join('\n');
  // From there on PennMUSH prints the rest of the code without its brackets, and we print the error for each call.
  if (/CALL LIMIT EXCEEDED|\/long>(?:\)\])?>(?:t1\)\])?$/.test(text)) return 'passes the call limit';
  if (text.length <= LONGEST_ANSWER) return text;
  return `${text.slice(0, 40)}... ${text.length} ${createHash('sha256').update(text).digest('hex').slice(0, 12)}`;
}

export class Prober {
  table = new Table();

  constructor() {
    for (const command of SETUP) this.table.type(command);
  }

  /** What the probe prints for `source` compiled on its own, and through its skeleton. */
  linesEachWay(source, limits) {
    const { table } = this;
    const { code } = table.game.softcode;
    return [false, true].map((isShared) => {
      for (const command of preparing(source, limits)) table.type(command);
      // A skeleton is compiled when it is met for the second time.
      const share = () => code.share(source, Mode.attribute);
      table.world.god.attributes.get('RANDOM').code = isShared ? (share() ?? share()) : undefined;
      return table.type(probe(limits));
    });
  }
}
