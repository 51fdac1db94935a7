import { group } from '../../eval/declare.ts';
import type { Frame } from '../../eval/frame.ts';
import { isRegisterName } from '../../eval/registers.ts';
import { callUfun, exhausted, findUfun } from '../../eval/ufun.ts';
import { define, GREEDY } from '../../functions/define.ts';
import { Errors, fail } from '../../values/errors.ts';
import { joinList } from '../../values/lists.ts';
import { isTrue } from '../../values/value.ts';
import { notify } from '../../world/notify.ts';
import { type Answer, hasSql, linkOf, mayQuery, NO_DATABASE, rowArguments, runQuery } from './database.ts';

function requireSql({ world, executor }: Frame): void {
  if (!hasSql(world)) fail(Errors.disabled);
  if (!mayQuery(executor)) fail(Errors.permission);
}

function query(frame: Frame, text: string): Answer {
  const answer = runQuery(frame.evaluation, text) ?? fail('#-1 SQL ERROR: NO DATABASE CONNECTED');
  frame.evaluation.checkClock();
  return answer.error === undefined ? answer : fail(`#-1 SQL ERROR: ${answer.error}`);
}

export const sqlFunctions = group('SQL', {
  sql: define(
    'query[, row separator[, field separator[, register]]]',
    'Runs one statement and gives its rows; the register gets the number of rows changed.',
    (frame, text, betweenRows = ' ', betweenFields = ' ', register = '') => {
      requireSql(frame);
      if (text === '') return '';
      const { rows, changed } = query(frame, text);
      if (changed !== undefined && isRegisterName(register)) frame.setRegister(register, String(changed));
      return joinList(
        rows.map((row) => joinList(row, betweenFields)),
        betweenRows,
      );
    },
  ),
  mapsql: define(
    'attribute, query[, separator[, heading]]',
    'Calls an attribute for each row, with its number as %0 and its fields from %1.',
    (frame, path, text, separator = ' ', heading = '') => {
      requireSql(frame);
      const ufun = findUfun(frame, path);
      if (typeof ufun === 'string') return '';
      const results = [];
      let length = 0;
      for (const { args, namedArgs } of rowArguments(query(frame, text), isTrue(heading))) {
        if (exhausted(frame) || length > frame.world.config.buffer_length) break;
        // Empty cells at the end of a row do not count towards %+.
        while (args.at(-1) === '') args.pop();
        const result = callUfun(frame, ufun, args, { namedArgs });
        length += result.length;
        results.push(result);
      }
      return joinList(results, separator);
    },
  ),
  sqlescape: define(
    'text',
    'Makes text safe between single quotes in a query.',
    (frame, text) => {
      requireSql(frame);
      if (text === '') return '';
      const escaped = linkOf(frame.world).escape(text);
      if (escaped === undefined) {
        notify(frame.executor, NO_DATABASE);
        return '#-1';
      }
      // Cut short, it could end in half of a doubled quote.
      return escaped.length > frame.world.config.buffer_length ? '#-1 TOO LONG' : escaped;
    },
    GREEDY,
  ),
});
