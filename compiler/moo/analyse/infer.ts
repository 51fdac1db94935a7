/** Forward type inference over one body: a verb's, or a fork's. It also finds which variables may be unset. */

import type { ForEach, ForRange, Loop, Statement, TryExcept, TryFinally, While } from '../ast.ts';
import { infer, inferTest } from './expression-flow.ts';
import { type Facts, Flow, joinStates, type LoopExits, type State, stateIncludes } from './flow.ts';
import { counterType, elementType, keyType } from './operator-types.ts';
import type { VerbOptions } from './options.ts';
import { ANY, INT, join, LIST, type Type, widen, widenGently } from './types.ts';
import { usageOf } from './usage.ts';

/** Each level of loops multiplies the passes, so deeper ones assume the worst and take one. */
const DEEPEST_ITERATED_LOOP = 4;
/** A loop can need a pass for each variable. Beyond this, loops give up the types of what they assign. */
const MOST_EFFORT = 5_000_000;

export function inferBody(body: Statement[], initial: Type[], options: VerbOptions): Facts {
  const flow = new Flow(options, initial);
  inferBlock(flow, body);
  return flow.facts;
}

function inferBlock(flow: Flow, block: Statement[]): void {
  for (const node of block) {
    if (flow.state === null) return;
    flow.facts.reachable.add(node);
    flow.effort += 16 + flow.state.length;
    inferStatement(flow, node);
  }
}

function inferStatement(flow: Flow, node: Statement): void {
  switch (node.kind) {
    case 'expression':
      infer(flow, node.expression);
      break;
    case 'if': {
      let after: State = null;
      for (const arm of node.arms) {
        const [whenTrue, whenFalse] = inferTest(flow, arm.test);
        flow.state = whenTrue;
        inferBlock(flow, arm.body);
        after = joinStates(after, flow.state);
        flow.state = whenFalse;
      }
      inferBlock(flow, node.otherwise);
      flow.state = joinStates(after, flow.state);
      break;
    }
    case 'forEach':
    case 'forRange':
      inferFor(flow, node);
      break;
    case 'while':
      inferLoop(flow, node, () => inferWhileTest(flow, node));
      break;
    case 'fork':
      infer(flow, node.delay);
      if (node.slot !== null) flow.assign(node.slot, flow.options.debug ? INT : join(flow.variables[node.slot], INT));
      break;
    case 'break':
    case 'continue': {
      const loop = flow.loops.findLast(({ names }) => node.slot === null || names.includes(node.slot)) as LoopExits;
      if (node.kind === 'break') loop.atBreak = joinStates(loop.atBreak, flow.state);
      else loop.atContinue = joinStates(loop.atContinue, flow.state);
      flow.state = null;
      break;
    }
    case 'return':
      if (node.value) infer(flow, node.value);
      flow.state = null;
      break;
    case 'tryExcept':
      inferTryExcept(flow, node);
      break;
    case 'tryFinally':
      inferTryFinally(flow, node);
      break;
  }
}

function inferFor(flow: Flow, node: ForEach | ForRange): void {
  const source =
    node.kind === 'forEach' ? infer(flow, node.collection) : counterType(infer(flow, node.from), infer(flow, node.to));
  inferLoop(flow, node, () => {
    const whenDone = flow.variables.slice();
    flow.assign(node.slot, node.kind === 'forEach' ? elementType(source) : source);
    if (node.kind === 'forEach' && node.keySlot !== null) flow.assign(node.keySlot, keyType(source));
    return whenDone;
  });
}

function inferWhileTest(flow: Flow, { slot, test }: While): State {
  if (slot !== null) {
    flow.assign(slot, infer(flow, test));
    return flow.variables.slice();
  }
  const [whenTrue, whenFalse] = inferTest(flow, test);
  flow.state = whenTrue;
  return whenFalse;
}

/** `head` analyses the top of an iteration, and gives the state in which the loop ends there. */
function inferLoop(flow: Flow, node: Loop, head: () => State): void {
  let atTop: State = flow.variables;
  for (let combine = widenGently; ; combine = widen) {
    if (flow.loops.length >= DEEPEST_ITERATED_LOOP || flow.effort > MOST_EFFORT) {
      for (const slot of usageOf([node]).assigned) (atTop as Type[])[slot] = join((atTop as Type[])[slot], ANY);
    }
    const exits: LoopExits = {
      names: [node.slot, node.kind === 'forEach' ? node.keySlot : null],
      atBreak: null,
      atContinue: null,
    };
    flow.state = joinStates(atTop, null);
    const whenDone = head();
    flow.loops.push(exits);
    inferBlock(flow, node.body);
    flow.loops.pop();
    const atBottom = joinStates(flow.state, exits.atContinue);
    if (stateIncludes(atTop, atBottom)) {
      flow.state = joinStates(whenDone, exits.atBreak);
      return;
    }
    atTop = joinStates(atTop, atBottom, combine);
  }
}

function inferTryExcept(flow: Flow, { body, arms }: TryExcept): void {
  for (const { codes } of arms) for (const { value } of codes ?? []) infer(flow, value);
  const whenCaught = flow.guarded(() => inferBlock(flow, body));
  let after = flow.state;
  for (const arm of arms) {
    flow.state = whenCaught.slice();
    if (arm.slot !== null) flow.assign(arm.slot, LIST);
    inferBlock(flow, arm.body);
    after = joinStates(after, flow.state);
  }
  flow.state = after;
}

function inferTryFinally(flow: Flow, { body, cleanup }: TryFinally): void {
  const whenLeft = flow.guarded(() => inferBlock(flow, body));
  const fallsThrough = flow.state !== null;
  flow.state = whenLeft;
  inferBlock(flow, cleanup);
  // A `break` or `continue` in the body reaches its loop by way of the cleanup.
  for (const loop of flow.loops) {
    if (loop.atBreak !== null) loop.atBreak = joinStates(loop.atBreak, flow.state);
    if (loop.atContinue !== null) loop.atContinue = joinStates(loop.atContinue, flow.state);
  }
  if (!fallsThrough) flow.state = null;
}
