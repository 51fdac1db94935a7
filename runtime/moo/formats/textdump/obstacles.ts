/** What a textdump of ours can hold that makes ToastStunt refuse the whole file. */
import { layOut, MAIN_VECTOR, vectorAt } from '../../../../compiler/moo/bytecode/layout.ts';
import type { FrameRecord, StackRecord, TaskRecords } from '../../tasks/task-records.ts';
import { toLiteral, Waif } from '../../values/index.ts';
import { Program } from '../../world/program.ts';
import type { World } from '../../world/world.ts';

const MOST_NAMED = 20;

function listed(names: readonly (string | number)[]): string {
  const more = names.length > MOST_NAMED ? ` and ${names.length - MOST_NAMED} more` : '';
  return names.slice(0, MOST_NAMED).join(', ') + more;
}

const isIndexHandler = ({ call }: FrameRecord): boolean =>
  call.self instanceof Waif && /^:_(set_)?index$/.test(call.name);

/** A handler may also be called by its name, and ToastStunt can resume that. */
function waitsAtCall({ source, version, pc }: FrameRecord, vector: number): boolean {
  const tree = new Program(source, { version }).tree();
  const points = (tree && vectorAt(layOut(tree, version), vector))?.resumePoints ?? [];
  return [...points].some(([{ kind }, point]) => point.pc === pc && kind !== 'index' && kind !== 'assignment');
}

function waitsInIndex({ frames, rootVector }: StackRecord): boolean {
  const isIndexing = (frame: FrameRecord, depth: number): boolean =>
    isIndexHandler(frames[depth + 1]) && !waitsAtCall(frame, depth === 0 ? rootVector : MAIN_VECTOR);
  return frames.slice(0, -1).some(isIndexing);
}

const REFUSAL = '*** ToastStunt would refuse this file, since these';

export function logIndexingTasks(world: World, { suspended, interrupted }: TaskRecords): void {
  const ids = [...suspended, ...interrupted].filter(({ stack }) => waitsInIndex(stack)).map(({ id }) => id);
  if (ids.length === 0) return;
  world.log(`${REFUSAL} tasks wait in a waif's :_index or :_set_index: ${listed(ids)}`);
  world.log('*** To go back to ToastStunt, let them finish or end them with kill_task(), and save again.');
}

/** It parses every verb, which is too slow for a checkpoint. */
export function logBrokenVerbs(world: World): void {
  const broken = [...world.records()].flatMap(({ self, verbs }) =>
    verbs
      .filter(({ program }) => program?.follow(world.older).tree() === null)
      .map(({ names }) => `${toLiteral(self)}:${names.split(' ', 1)[0]}`),
  );
  if (broken.length > 0) world.log(`${REFUSAL} verbs do not compile: ${listed(broken)}`);
}
