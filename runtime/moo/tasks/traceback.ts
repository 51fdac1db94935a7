import {
  Anon,
  errorStyle,
  type List,
  listOf,
  type MooMap,
  NOTHING,
  type Obj,
  toLiteral,
  type Value,
} from '../values/index.ts';
import { isWizard } from '../world/record.ts';
import { type BuiltinStep, deepest, type Frame } from './frame.ts';
import { shownName } from './indirect-calls.ts';
import type { Method } from './method.ts';
import { variableMap } from './variables.ts';

/** A frame as it was at one moment. */
export interface TraceEntry {
  readonly self: Value;
  readonly name: string;
  readonly programmer: Obj;
  readonly player: Obj;
  readonly method: Pick<Method, 'definer' | 'names'> & Partial<Pick<Method, 'program'>>;
  readonly line: number;
  readonly via: BuiltinStep | null;
  readonly headroom: number;
  readonly variables: MooMap | null;
}

/** From `top` down to and including `bottom`, or to the task's first frame. */
export function captureTrace(top: Frame | null, bottom: Frame | null = null, withVariables = false): TraceEntry[] {
  const trace: TraceEntry[] = [];
  for (let frame = top; frame !== null; frame = frame === bottom ? null : frame.parent) {
    const { self, name, programmer, player, method, line, via, headroom } = frame;
    const variables = withVariables ? variableMap(frame) : null;
    trace.push({ self, name, programmer, player, method, line, via, headroom, variables });
  }
  return trace;
}

/** Of a parked task, or of one that an error has just ended. */
export function wholeTrace(root: Frame, withVariables = false): TraceEntry[] {
  return captureTrace(deepest(root), null, withVariables);
}

/** Hides an anonymous object from anyone but its owner and wizards. */
export function visibleTo(viewer: Obj, value: Value): Value {
  if (!(value instanceof Anon)) return value;
  return viewer.record !== null && (isWizard(viewer) || value.record?.owner === viewer) ? value : new Anon();
}

/** The list that `callers()`, `task_stack()` and handlers get. A builtin beneath the last entry is left out. */
export function stackList(trace: readonly TraceEntry[], viewer: Obj, withLines: boolean): List {
  const rows: Value[] = [];
  for (let i = 0; i < trace.length; i++) {
    const { self, name, programmer, method, player, line, via, variables } = trace[i];
    const row: Value[] = [visibleTo(viewer, self), name, programmer, visibleTo(viewer, method.definer), player];
    if (withLines) row.push(line);
    if (variables !== null) row.push(variables);
    rows.push(listOf(row));
    if (via !== null && i < trace.length - 1) rows.push(builtinRow(via, player, withLines, variables));
  }
  return listOf(rows);
}

export function builtinRow(via: BuiltinStep, player: Obj, withLines: boolean, variables: MooMap | null = null): List {
  const row: Value[] = [NOTHING, shownName(via), NOTHING, NOTHING, player];
  if (withLines) row.push(via.step);
  if (variables !== null) row.push(variables);
  return listOf(row);
}

/** The lines that a player is shown. `detail` is added after each line number. */
export function tracebackLines(
  trace: readonly TraceEntry[],
  message: string,
  detail?: (entry: TraceEntry) => string,
): string[] {
  const lines: string[] = [];
  for (const [position, { self, method, line, via }] of trace.entries()) {
    // ToastStunt names `this` just when it is the definer, and LambdaMOO just when it is not.
    const receiver =
      (self === method.definer) !== (errorStyle.server === 'lambdamoo') ? ` (this == ${toLiteral(self)})` : '';
    const place = `${toLiteral(method.definer)}:${method.names}${receiver}, line ${line}${detail?.(trace[position]) ?? ''}`;
    lines.push(position === 0 ? `${place}:  ${message}` : `... called from ${place}`);
    if (via !== null) lines.push(`... called from built-in function ${shownName(via)}()`);
  }
  return [...lines, '(End of traceback)'];
}

declare module '../values/attachments.ts' {
  interface Attachments {
    trace: TraceEntry[];
  }
}
