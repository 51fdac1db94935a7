/**
 * ToastStunt cannot load a task that waits inside certain builtins. A saved stack has a frame of MOOcode in the place
 * of each, which any server can finish; loading here turns it back into the builtin.
 */
import type { Program as Tree } from '../../../../compiler/moo/ast.ts';
import { layOut } from '../../../../compiler/moo/bytecode/layout.ts';
import type { BuiltinRecord, FrameRecord, Variables } from '../../tasks/task-records.ts';
import { List, NOTHING, type Value } from '../../values/index.ts';
import { Program } from '../../world/program.ts';
import { Version } from '../textdump/format.ts';
import { textOf } from './blueprint.ts';
import { STAND_IN_CODE, type StandInCode } from './stand-in-code.ts';

type Position = Pick<FrameRecord, 'source' | 'pc' | 'errorPc'>;

const positions = new Map<StandInCode, Position>();

function positionIn(code: StandInCode): Position {
  let position = positions.get(code);
  if (position === undefined) {
    const tree = new Program(code.source).tree() as Tree;
    const [{ pc, errorPc }] = layOut(tree).main.resumePoints.values();
    position = { source: textOf(tree), pc, errorPc };
    positions.set(code, position);
  }
  return position;
}

/** `predefinedAt` gives the predefined variables that the frame at a depth started with. */
export function withStandIns(
  frames: readonly FrameRecord[],
  predefinedAt: (depth: number) => Variables,
): FrameRecord[] {
  return frames.flatMap((frame, depth) => {
    const code = frame.via && STAND_IN_CODE.get(frame.via.builtin);
    if (!code) return [frame];
    const { builtin, data } = frame.via;
    const standIn: FrameRecord = {
      ...positionIn(code),
      version: Version.LATEST,
      variables: [
        ...predefinedAt(depth - 1).map(([name, value]) => [name, name === 'verb' ? builtin : value] as const),
        ...Object.keys(code.state).map((name, index) => [name, data[index]] as const),
      ],
      stack: [],
      call: { ...frames[depth - 1].call, definer: NOTHING, debug: true, name: builtin, names: builtin },
      temporary: undefined,
      via: null,
    };
    return [standIn, { ...frame, via: null }];
  });
}

const FITS = {
  list: (value: unknown) => value instanceof List,
  string: (value: unknown) => typeof value === 'string',
  any: (value: unknown) => value !== undefined,
};

/** Null unless the frame is a stand-in that has not run. One that has is resumed as any other code. */
function builtinOf({ call, pc, source, variables }: FrameRecord): BuiltinRecord | null {
  const code = call.definer === NOTHING ? STAND_IN_CODE.get(call.name) : undefined;
  if (code === undefined || pc !== positionIn(code).pc || source !== positionIn(code).source) return null;
  const values = new Map(variables);
  const state = Object.entries(code.state);
  if (!state.every(([name, type]) => FITS[type](values.get(name)))) return null;
  return { builtin: call.name, step: 2, data: state.map(([name]) => values.get(name) as Value) };
}

export function withoutStandIns(frames: readonly FrameRecord[]): FrameRecord[] {
  const kept: FrameRecord[] = [];
  for (let depth = 0; depth < frames.length; depth++) {
    const via = depth > 0 && depth < frames.length - 1 ? builtinOf(frames[depth]) : null;
    kept.push(via === null ? frames[depth] : { ...frames[++depth], via });
  }
  return kept;
}
