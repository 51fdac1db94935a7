/** A backtracking matcher whose steps and memory are bounded. One search runs at a time, so its state is shared. */

import { foldCode } from '../text/letter-case.ts';
import type { StandIns } from '../text/stand-ins.ts';
import { worldText } from '../text/world-text.ts';
import { Anchor } from './analysis.ts';
import { Op, Restart, WIDTH } from './instructions.ts';
import type { Program } from './program.ts';
import { MatchLimitError } from './tree.ts';
import type { WideSets } from './wide-characters.ts';

/** About a tenth of a second. A long subject adds enough for a few passes over it. */
const BASE_STEPS = 20_000_000;
const STEPS_PER_CHARACTER = 8;
/** After this many, a pattern that can is searched for again with memos. */
const HASTY_STEPS = 100_000;
const STEPS_PER_CHARACTER_WITH_MEMOS = 64;
const MOST_STEPS = 2 ** 29;
const STEPS_BETWEEN_LOOKS = 2 ** 20;
const MOST_MEMO_BITS = 2 ** 28;
const NO_MEMOS = new Uint8Array(0);
const SMALL_STACK = 3 * 1024;
const LARGEST_STACK = 3 * 2 ** 21;
const MOST_SAVED_REGISTERS = 2 ** 20;

/** The stack holds entries of three numbers. The first is where to go on, or one of these. */
enum Entry {
  /** Then a register and its old value. */
  UNDO = -1,
  /** Then a `Restart` and a position. */
  BARRIER = -2,
}

class Machine {
  stack = new Int32Array(SMALL_STACK);
  top = 0;
  steps = 0;
  budget = 0;
  /** The earliest position for the next attempt, as a barrier demands. */
  restart = 0;
  /** For each call: its group, where it returns to, and the caller's registers. */
  calls: number[] = [];
  /** For each position and each memo, a bit that says whether the search has been there. */
  memos = NO_MEMOS;
  wideSets: WideSets | null = null;
  /** Set while the subject has stand-ins in it. */
  standIns: StandIns | null = null;
  /** See `againstClock`. */
  checkTime: (() => void) | null = null;
}

const machine = new Machine();

/** The steps that the last search took. */
export function stepsTaken(): number {
  return machine.steps;
}

/** During `search`, each starting position has a budget of its own, and `checkTime` bounds the whole by throwing. */
export function againstClock<Result>(checkTime: () => void, search: () => Result): Result {
  machine.checkTime = checkTime;
  try {
    return search();
  } finally {
    machine.checkTime = null;
  }
}

function renewBudget(program: Program): void {
  if (machine.checkTime === null || program.isHasty) return;
  machine.checkTime();
  machine.steps = 0;
}

function push(first: number, second: number, third: number): void {
  const { top } = machine;
  if (top === machine.stack.length) growStack();
  const { stack } = machine;
  stack[top] = first;
  stack[top + 1] = second;
  stack[top + 2] = third;
  machine.top = top + 3;
}

function growStack(): void {
  if (machine.top >= LARGEST_STACK) throw new MatchLimitError();
  const larger = new Int32Array(machine.top * 2);
  larger.set(machine.stack);
  machine.stack = larger;
}

/** With an empty stack there is no alternative that could see the old value. */
function assign(registers: Int32Array, register: number, value: number): void {
  if (machine.top > 0) push(Entry.UNDO, register, registers[register]);
  registers[register] = value;
}

function isIn(tables: Uint8Array, table: number, subject: string, position: number): boolean {
  const code = subject.charCodeAt(position);
  return code > 255 ? isWideIn(tables, table, code) : tables[table + code] === 1;
}

function isWideIn(tables: Uint8Array, table: number, unit: number): boolean {
  const { wideSets, standIns } = machine;
  if (wideSets === null || tables[table + 256] === 1) return tables[table + 256] === 1;
  const code = standIns?.codeOf(unit) ?? unit;
  const known = wideSets.recall(table, code);
  if (known !== undefined) return known;
  machine.budget -= wideSets.cost;
  if (machine.budget < 0) throw new MatchLimitError();
  return wideSets.test(table, code);
}

/** The table that the next character must be in, if that is plain from the code; otherwise -1. */
function nextTable(code: Int32Array, pc: number): number {
  let next = pc;
  while (code[next] === Op.CAPTURE || code[next] === Op.MARK) next += WIDTH;
  return code[next] === Op.SET || (code[next] === Op.RUN && code[next + 2] > 0) ? code[next + 1] : -1;
}

/** Whether the program matches at `start`. If so, its registers hold the groups. */
function attempt(program: Program, subject: string, start: number): boolean {
  const { code, tables, registers } = program;
  const { length } = subject;
  for (let i = program.callRegister; i > 0; i--) registers[i] = -1;
  registers[0] = start;
  machine.top = 0;
  let steps = machine.steps + (program.callRegister >> 3);
  let at = start;
  let pc = 0;
  for (;;) {
    if (++steps > machine.budget) throw new MatchLimitError();
    const a = code[pc + 1];
    switch (code[pc]) {
      case Op.SET:
        if (at >= length || !isIn(tables, a, subject, at)) break;
        at++;
        pc += WIDTH;
        continue;
      case Op.RUN: {
        const least = at + code[pc + 2];
        const most = length - at > code[pc + 3] ? at + code[pc + 3] : length;
        const from = at;
        while (at < most && isIn(tables, a, subject, at)) at++;
        steps += (at - from) >> 1;
        if (at < least) break;
        pc += WIDTH;
        if (at > least) push(pc, at - 1, least);
        continue;
      }
      case Op.PEEK: {
        const position = at + code[pc + 2];
        const found = position >= 0 && position < length && isIn(tables, a, subject, position);
        if (found !== (code[pc + 3] === 1)) break;
        pc += WIDTH;
        continue;
      }
      case Op.SPLIT:
        push(code[pc + 2], at, at);
        pc = a;
        continue;
      case Op.JUMP:
        pc = a;
        continue;
      case Op.MARK:
        assign(registers, a, at);
        pc += WIDTH;
        continue;
      case Op.CAPTURE:
        if (program.keepsFailedCaptures) {
          registers[2 * a] = registers[code[pc + 2]];
          registers[2 * a + 1] = at;
        } else {
          assign(registers, 2 * a, registers[code[pc + 2]]);
          assign(registers, 2 * a + 1, at);
        }
        pc += WIDTH;
        continue;
      case Op.MATCH:
        registers[1] = at;
        if (registers[0] > at) registers[0] = at;
        machine.steps = steps;
        return true;
      case Op.LEAVE_IF_AT:
        pc = registers[a] === at ? code[pc + 2] : pc + WIDTH;
        continue;
      case Op.CALL:
        steps += registers.length;
        call(program, code[pc + 2], pc + WIDTH);
        pc = a;
        continue;
      case Op.RETURN:
        steps += registers.length;
        pc = returnFromCall(program);
        continue;
      default:
        machine.steps = steps;
        at = runRarer(program, pc, subject, at);
        steps = machine.steps;
        if (at < 0) break;
        pc += WIDTH;
        continue;
    }
    // The instruction failed. An alternative is a place in the code and the range of positions still to try there.
    const { stack } = machine;
    let top = machine.top - 3;
    for (; top >= 0 && stack[top] === Entry.UNDO; top -= 3) registers[stack[top + 1]] = stack[top + 2];
    if (top < 0 || stack[top] === Entry.BARRIER) {
      if (top >= 0 && stack[top + 1] !== Restart.NEXT) {
        machine.restart = stack[top + 1] === Restart.HERE ? stack[top + 2] : length + 1;
      }
      machine.steps = steps;
      return false;
    }
    pc = stack[top];
    at = stack[top + 1];
    const least = stack[top + 2];
    if (at > least) {
      const table = nextTable(code, pc);
      if (table >= 0) while (at > least && !isIn(tables, table, subject, at)) at--;
      steps += (stack[top + 1] - at) >> 1;
    }
    stack[top + 1] = at - 1;
    machine.top = at > least ? top + 3 : top;
  }
}

/** The instructions that few patterns use. Gives the new position, or -1 to fail. */
function runRarer(program: Program, pc: number, subject: string, at: number): number {
  const { code, registers, callRegister } = program;
  const a = code[pc + 1];
  switch (code[pc]) {
    case Op.FENCE:
      push(Entry.UNDO, a, registers[a]);
      registers[a] = machine.top;
      return at;
    case Op.CUT:
      cut(registers[a]);
      return at;
    case Op.REWIND:
      return registers[a];
    case Op.AT:
      return registers[a] === at ? at : -1;
    case Op.BACK:
      return at - a;
    case Op.SAME:
      return repeatText(subject, registers[2 * a], registers[2 * a + 1], at, code[pc + 2] === 1);
    case Op.IS_SET:
      return registers[2 * a] >= 0 ? at : -1;
    case Op.IS_IN_CALL:
      return registers[callRegister] >= 0 && (a < 0 || machine.calls[registers[callRegister]] === a) ? at : -1;
    case Op.BARRIER:
      push(Entry.BARRIER, a, at);
      return at;
    case Op.SKIP_TO:
      if (registers[a] >= 0) push(Entry.BARRIER, Restart.HERE, registers[a]);
      return at;
    case Op.UNSET:
      registers[a] = -1;
      return at;
    case Op.NOT_EMPTY:
      return at > registers[0] || (a === 1 && at > registers[program.searchStartRegister]) ? at : -1;
    case Op.ONCE:
      return isFirstVisit(program, a, at) ? at : -1;
    case Op.RUN_ONCE:
      return runOnce(program, pc, subject, at);
    default:
      return -1;
  }
}

function isFirstVisit({ memoCount }: Program, memo: number, at: number): boolean {
  const bit = at * memoCount + memo;
  const before = machine.memos[bit >> 3];
  machine.memos[bit >> 3] = before | (1 << (bit & 7));
  return (before & (1 << (bit & 7))) === 0;
}

/** Whatever could follow the run from a position that it has reached before has already failed. */
function runOnce(program: Program, pc: number, subject: string, from: number): number {
  const { code, tables } = program;
  const memo = code[pc + 2];
  if (!isFirstVisit(program, memo, from)) return -1;
  let at = from;
  while (at < subject.length && isIn(tables, code[pc + 1], subject, at) && isFirstVisit(program, memo, at + 1)) at++;
  machine.steps += at - from;
  if (at > from) push(pc + WIDTH, at - 1, from);
  return at;
}

/** Drops the alternatives above `fence`, but keeps what must be undone on failing past it. */
function cut(fence: number): void {
  const { stack, top } = machine;
  machine.steps += top - fence;
  machine.top = fence;
  for (let entry = fence; entry < top; entry += 3) {
    if (stack[entry] === Entry.UNDO) push(Entry.UNDO, stack[entry + 1], stack[entry + 2]);
  }
}

function repeatText(subject: string, start: number, end: number, at: number, caseless: boolean): number {
  if (start < 0 || at + end - start > subject.length) return -1;
  for (let i = start; i < end; i++) {
    machine.steps++;
    const x = subject.charCodeAt(i);
    const y = subject.charCodeAt(at + i - start);
    const mayFold = caseless && (x < 128 || worldText.isUnicode);
    if (x !== y && !(mayFold && foldCode(x) === foldCode(y))) return -1;
  }
  return at + end - start;
}

function call({ registers, callRegister }: Program, group: number, returnTo: number): void {
  const record = machine.calls.push(group, returnTo) - 2;
  if (record > MOST_SAVED_REGISTERS) throw new MatchLimitError();
  for (const value of registers) machine.calls.push(value);
  assign(registers, callRegister, record);
}

/** What a subroutine captured is forgotten. */
function returnFromCall({ registers, callRegister }: Program): number {
  const record = registers[callRegister];
  for (let i = 1; i < registers.length; i++) {
    if (registers[i] !== machine.calls[record + 2 + i]) assign(registers, i, machine.calls[record + 2 + i]);
  }
  return machine.calls[record + 1];
}

const memoBits = ({ memoCount }: Program, subject: string): number => memoCount * (subject.length + 1);

export const memosFit = (program: Program, subject: string): boolean => memoBits(program, subject) <= MOST_MEMO_BITS;

function begin(program: Program, subject: string, start: number, standIns: StandIns | null): void {
  machine.wideSets = program.wideSets;
  machine.standIns = standIns;
  if (machine.stack.length > SMALL_STACK) machine.stack = new Int32Array(SMALL_STACK);
  if (machine.calls.length > 0) machine.calls = [];
  machine.steps = 0;
  machine.restart = 0;
  const base = program.isHasty ? HASTY_STEPS : BASE_STEPS;
  const perCharacter = program.memoCount > 0 ? STEPS_PER_CHARACTER_WITH_MEMOS : STEPS_PER_CHARACTER;
  machine.budget = Math.min(base + perCharacter * subject.length, MOST_STEPS) | 0;
  machine.memos = program.memoCount > 0 ? new Uint8Array(memoBits(program, subject) / 8 + 1) : NO_MEMOS;
  program.registers[program.searchStartRegister] = start;
}

function canStartAt({ tables, firstTable }: Program, subject: string, at: number): boolean {
  return firstTable < 0 || (at < subject.length && isIn(tables, firstTable, subject, at));
}

/** Finds the first match that starts at or after `start`. */
export function searchForwards(
  program: Program,
  subject: string,
  start: number,
  standIns: StandIns | null = null,
): boolean {
  const { anchor, tables, runTable } = program;
  begin(program, subject, start, standIns);
  for (let at = start; at <= subject.length; at++) {
    if (canStartAt(program, subject, at)) {
      if (attempt(program, subject, at)) return true;
      if (machine.steps > STEPS_BETWEEN_LOOKS) renewBudget(program);
      if (runTable >= 0) while (at < subject.length && isIn(tables, runTable, subject, at)) at++;
      if (machine.restart > at) at = machine.restart - 1;
    }
    if (anchor === Anchor.NONE) continue;
    at = anchor === Anchor.LINE ? subject.indexOf('\n', at) : -1;
    if (at < 0) break;
  }
  return false;
}

/** Finds the match that starts last. */
export function searchBackwards(program: Program, subject: string, standIns: StandIns | null = null): boolean {
  begin(program, subject, 0, standIns);
  for (let at = program.skipsEnd ? Math.max(subject.length - 1, 0) : subject.length; at >= 0; at--) {
    if (canStartAt(program, subject, at) && attempt(program, subject, at)) return true;
    if (machine.steps > STEPS_BETWEEN_LOOKS) renewBudget(program);
  }
  return false;
}
