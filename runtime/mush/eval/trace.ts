/** What the DEBUG flag shows: each expression that changes, and the expressions around it. */
import { text, type Value } from '../values/value.ts';
import { findAttribute } from '../world/attributes.ts';
import { forwardees, notifyRaw } from '../world/notify.ts';
import type { MushObject } from '../world/object.ts';
import type { Frame } from './frame.ts';

export interface Trace {
  readonly frame: Frame;
  readonly source: string;
  readonly outer: Trace | undefined;
  readonly indent: number;
  announced: boolean;
}

export function isTraced({ debug, executor }: Frame): boolean {
  if (!(debug ?? executor.debugged)) return false;
  return executor.owner.is('CONNECTED') || findAttribute(executor, 'DEBUGFORWARDLIST') !== undefined;
}

function audience(executor: MushObject): MushObject[] {
  const list = findAttribute(executor, 'DEBUGFORWARDLIST');
  return [...new Set([executor.owner, ...(list ? forwardees(executor, list) : [])])];
}

function show({ frame, indent, source }: Trace, ending: string): void {
  const line = `${frame.executor}!${' '.repeat(indent)}${source} ${ending}`;
  for (const listener of audience(frame.executor)) notifyRaw(listener, line);
}

function announce(trace: Trace | undefined): void {
  if (!trace || trace.announced) return;
  announce(trace.outer);
  trace.announced = true;
  show(trace, ':');
}

export function beginTrace(frame: Frame, source: string): Trace {
  const outer = frame.evaluation.trace;
  frame.evaluation.trace = { frame, source, outer, indent: (outer?.indent ?? 0) + 1, announced: false };
  return frame.evaluation.trace;
}

export function endTrace(trace: Trace, value: Value): Value {
  trace.frame.evaluation.trace = trace.outer;
  if (text(value) !== trace.source) {
    announce(trace.outer);
    show(trace, `=> ${value}`);
  }
  return value;
}
