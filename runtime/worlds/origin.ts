/** A store is used in place of WORLD, so the operator must hear when the two have nothing to do with each other. */
import { createHash } from 'node:crypto';
import { closeSync, existsSync, openSync, readSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { isCompiledFolder } from '../host/compiled-folder.ts';
import { realTarget } from '../host/real-target.ts';
import type { Claim } from '../host/store/claim.ts';
import type { Origin } from '../host/store/facts.ts';
import { storeLanguageOf } from '../host/store/format.ts';

const BLOCK_BYTES = 1 << 20;

/** None for a tree, which is meant to be edited, or for a store, which may be in use. */
function digestOf(world: string): string | undefined {
  const path = isCompiledFolder(world) ? join(world, 'world.db') : world;
  if (!statSync(path, { throwIfNoEntry: false })?.isFile() || storeLanguageOf(path)) return undefined;
  const [hash, block, file] = [createHash('sha256'), Buffer.alloc(BLOCK_BYTES), openSync(path, 'r')];
  try {
    for (let read = readSync(file, block); read > 0; read = readSync(file, block)) hash.update(block.subarray(0, read));
  } finally {
    closeSync(file);
  }
  return hash.digest('hex');
}

const originOf = (world: string | undefined): Origin =>
  world === undefined ? {} : { path: realTarget(world), digest: digestOf(world) };

/** What is wrong with taking the store for a continuation of `world`, if anything. */
function doubtOf({ facts, path: store, realPath }: Claim, world: string): string | undefined {
  const [made, given] = [facts.origin, originOf(world)];
  if (given.path === realPath || given.path === facts.output) return undefined;
  if (made === undefined) return `${store} does not say what it was made from`;
  if (made.digest === undefined ? made.path === given.path : made.digest === given.digest) return undefined;
  if (made.path === given.path) return `${world} has changed since ${store} was made from it`;
  return `${store} was made from another world, ${made.path ?? 'the default one'}`;
}

/**
 * Records the WORLD of a new store, and warns of any other that is given with an old one. `trees` are those that the
 * store follows or is about to: applying one has checks of its own.
 */
export function noteOrigin(
  claim: Claim,
  world: string | undefined,
  trees: readonly (string | undefined)[],
  log: (line: string) => void = () => {},
): void {
  if (claim.isNew) claim.facts = { ...claim.facts, origin: originOf(world) };
  if (claim.isNew || world === undefined || !existsSync(world)) return;
  if (trees.some((tree) => tree !== undefined && realTarget(tree) === realTarget(world))) return;
  const doubt = doubtOf(claim, world);
  if (doubt === undefined) return;
  log(`*** STORE: ${doubt}. The world in the store is served, and ${world} is NOT read.`);
  log(`*** STORE: To serve ${world}, give --store the name of a new file.`);
}
