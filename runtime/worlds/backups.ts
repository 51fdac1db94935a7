/** Copies of a store, or of a database, that are whole and have been checked. */
import { chmodSync, copyFileSync, existsSync, renameSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { dirname } from 'node:path';
import { keepCopy } from '../host/kept-copies.ts';
import { checkReplaceable, isDatabase } from '../host/overwriting.ts';
import { InputError } from '../host/read-text.ts';
import { realTarget } from '../host/real-target.ts';
import { Claim } from '../host/store/claim.ts';
import { type Language, storeLanguageOf } from '../host/store/format.ts';
import { readStore } from '../host/store/read.ts';
import { replaceStore } from '../host/store/replace.ts';
import { whileWriting } from '../host/store/sqlite.ts';
import { asWriteError, syncPath } from '../host/write-atomically.ts';
import { mushKindOf } from './mush-kinds.ts';

/** Throws unless the world at `path` loads. Nothing in it runs. */
async function checkLoads(path: string): Promise<void> {
  if (mushKindOf(path)) (await (await import('./open-mush.ts')).openMushWorld(path)).game.scheduler.stop();
  else (await (await import('./open-world.ts')).openWorld(path)).world.tasks.stop();
}

async function copyStore(from: string, to: string, language: Language, keepsOld: boolean): Promise<string | undefined> {
  const hadLock = existsSync(`${realTarget(to)}-lock`);
  const mode = statSync(from).mode & 0o777;
  const claim = await Claim.toReplace(to, language);
  const make = (temporary: string): void => {
    // It holds passwords, so it is never open to more people than the store is.
    writeFileSync(temporary, '', { mode: mode | 0o200 });
    readStore(from, (store) => whileWriting(to, () => store.copyTo(temporary)));
    readStore(temporary, (copy) => copy.checkEverything(), from);
  };
  try {
    return whileWriting(to, () => replaceStore(claim.realPath, make, keepsOld));
  } finally {
    if (!hadLock) rmSync(`${claim.realPath}-lock`, { force: true });
    await claim.release();
  }
}

/** A server replaces its database by renaming, so a plain copy is always whole. */
async function copyDatabase(from: string, to: string, keepsOld: boolean): Promise<string | undefined> {
  await checkReplaceable(to, 'a database');
  const target = realTarget(to);
  const temporary = `${target}.#${process.pid}#`;
  try {
    copyFileSync(from, temporary);
    const old = statSync(target, { throwIfNoEntry: false });
    if (old) chmodSync(temporary, old.mode & 0o777);
    syncPath(temporary);
    const kept = keepsOld && old?.size ? keepCopy(target) : undefined;
    renameSync(temporary, target);
    syncPath(dirname(target));
    return kept;
  } catch (error) {
    throw asWriteError(to, error);
  } finally {
    rmSync(temporary, { force: true });
  }
}

function checkEnds(from: string, to: string): void {
  if (!existsSync(from)) throw new InputError(from, null, 'there is no such file');
  if (!storeLanguageOf(from) && !isDatabase(from))
    throw new InputError(from, null, 'this is not a store, a textdump or a flatfile');
  if (realTarget(from) === realTarget(to)) throw new InputError(to, null, 'this is the very file that is to be copied');
  if (statSync(to, { throwIfNoEntry: false })?.isFile() === false) throw new InputError(to, null, 'this is not a file');
}

function copy(from: string, to: string, keepsOld: boolean): Promise<string | undefined> {
  const language = storeLanguageOf(from);
  return language ? copyStore(from, to, language, keepsOld) : copyDatabase(from, to, keepsOld);
}

/** A server may be running on `world` meanwhile. */
export async function backUp(world: string, backup: string, mayReplace: boolean): Promise<void> {
  checkEnds(world, backup);
  if (!mayReplace && statSync(backup, { throwIfNoEntry: false })?.size)
    throw new InputError(backup, null, 'this file exists; name a new one, or add --force to replace it');
  // A store is checked as it is copied.
  if (!storeLanguageOf(world)) await checkLoads(world);
  await copy(world, backup, false);
}

/** Refused while a server runs on `world`. Gives the name under which what it held is kept, if it held anything. */
export async function restore(backup: string, world: string): Promise<string | undefined> {
  checkEnds(backup, world);
  const [given, held] = [backup, world].map(storeLanguageOf);
  if (held && !given)
    throw new InputError(
      backup,
      null,
      `this is not a store; to make one of it, run: stampede serve ${backup} --store NEW`,
    );
  if (given && (held ? held !== given : isDatabase(world)))
    throw new InputError(world, null, `this is not the store of a ${given.toUpperCase()}, as ${backup} is`);
  await checkLoads(backup);
  return copy(backup, world, true);
}
