/** A game's configuration: its mush.cnf, or what @config/save has kept in the database of a game that has none. */

import { existsSync } from 'node:fs';
import { dirname, resolve } from 'node:path';
import { perWorld } from '../../../host/per-world.ts';
import { InputError, readText } from '../../../host/read-text.ts';
import { textOf } from '../../../host/text/world-text.ts';
import { addTextFile, removeNewsCommands } from '../../features/text-files/command.ts';
import type { Game } from '../../game/game.ts';
import { type Config, defaultConfig, filePath, isFileOnly, OPTIONS, setOption } from '../../world/config.ts';
import { readNote, writeNote } from '../../world/hidden-notes.ts';
import { namesAHost, needsDns } from '../../world/site-rules.ts';
import { WITHOUT_EFFECT } from '../../world/without-effect.ts';
import type { World } from '../../world/world.ts';
import { applyDirective, isDirective, nameAndRest, TYPED_DIRECTIVES } from './directives.ts';
import { type Line, parseLines, readLines, writeLine } from './lines.ts';
import { parseMssp } from './mssp.ts';

const HELP_COMMAND = /^a?help_command$/;

function savedLines(world: World): Line[] {
  const lines = parseLines(readNote(world, 'SAVED_OPTIONS'), 'the saved options');
  // A database may come from anywhere, so it can set no more than @config can.
  return lines.filter(({ keyword }) => {
    const option = OPTIONS.get(keyword);
    return option ? !isFileOnly(option) : TYPED_DIRECTIVES.has(keyword) || keyword === 'mssp';
  });
}

/** A file gives each list of flags whole, though it may take several lines. A value that does not suit is an error. */
function setOptions(config: Config, lines: readonly Line[]): Config {
  const given = new Set<string>();
  for (const { file, number, keyword, value } of lines) {
    const option = OPTIONS.get(keyword);
    if (!option) continue;
    if ((option.kind === 'list' || option.kind === 'monikers') && !given.has(keyword))
      Object.assign(config, { [keyword]: '' });
    given.add(keyword);
    if (!setOption(config, option, value))
      throw new InputError(file, number, `"${value}" is not a value for ${keyword}`);
  }
  return config;
}

function readAccessFiles(world: World): void {
  const read = (name: string): string =>
    existsSync(filePath(world, name)) ? textOf(readText(filePath(world, name)).toString('latin1')) : '';
  const { access_file, names_file } = world.config;
  if (access_file !== '')
    world.siteRules.read(read(access_file), (line, fault) => world.log(`${access_file}:${line}: ${fault}`));
  if (world.siteRules.all.some(({ options }) => options.includes('register')))
    world.log(`${access_file}: "register" has no effect here, since no e-mail is sent`);
  if (names_file === '') return;
  world.forbiddenNames = read(names_file)
    .split('\n')
    .map((line) => line.trim())
    .filter((line) => /^[^#]/.test(line));
}

/** PennMUSH looks names up unless it is told not to, so a ban on a name must not lapse for want of the option. */
function checkHostRules(world: World, lines: readonly Line[]): void {
  const rule = world.siteRules.all.find(namesAHost);
  if (!rule || world.config.use_dns) return;
  if (lines.some(({ keyword }) => keyword === 'use_dns')) world.log(needsDns(rule));
  else world.config.use_dns = true;
}

export class Configuration {
  /** The options of the file, for the world to be made with. */
  readonly config: Config;
  private readonly folder: string;
  private lines: Line[];

  /** Files named in it are found from its folder. */
  constructor(readonly path?: string) {
    this.folder = resolve(dirname(path ?? '.'));
    this.lines = this.read();
    this.config = setOptions(defaultConfig(), this.lines);
  }

  /** The path that `mail_database` or `chat_database` gives. */
  pathOf(option: 'mail_database' | 'chat_database'): string | undefined {
    return this.config[option] === '' ? undefined : resolve(this.folder, this.config[option]);
  }

  /** The values of the lines with this keyword, for one that may be given many times. */
  valuesOf(world: World, keyword: string): string[] {
    return [...savedLines(world), ...this.lines].flatMap((line) => (line.keyword === keyword ? line.value : []));
  }

  /** Applies the options, aliases, restrictions, hooks and access rules. What cannot be applied is logged. */
  apply(game: Game): void {
    const { world } = game;
    configurationOf.set(world, this);
    world.configFolder = this.folder;
    const saved = savedLines(world);
    // The file comes last, so it decides.
    for (const lines of [saved, this.lines]) setOptions(world.config, lines);
    world.attributeEpoch++;
    if (this.lines.some(({ keyword }) => HELP_COMMAND.test(keyword))) removeNewsCommands(game);
    for (const { file, number, keyword, value } of [...saved, ...this.lines]) {
      const [name, rest] = nameAndRest(value);
      if (HELP_COMMAND.test(keyword)) addTextFile(game, name, filePath(world, rest), keyword[0] === 'a');
      else if (keyword === 'mssp' ? !parseMssp(value) : isDirective(keyword) && !applyDirective(game, keyword, value))
        world.log(`${file}:${number}: ${keyword} ${name} was not applied`);
    }
    this.logUnused(world);
    readAccessFiles(world);
    checkHostRules(world, [...saved, ...this.lines]);
  }

  /** Reads the file again, for `apply`. If it is at fault, throws an `InputError` and keeps what was read before. */
  reread(): void {
    const lines = this.read();
    setOptions(defaultConfig(), lines);
    this.lines = lines;
  }

  /** Makes a setting last. An option's line is replaced; a directive, or more flags for a list, are added. */
  save(world: World, keyword: string, value: string): void {
    const kind = OPTIONS.get(keyword)?.kind;
    const lines = this.path === undefined ? savedLines(world) : this.read();
    const last = lines.findLast((line) => line.keyword === keyword);
    const adds = kind === undefined || kind === 'list';
    if (adds && lines.some((line) => line.keyword === keyword && line.value === value)) return;
    // The first line of a list takes the place of the usual flags, so it must repeat them.
    const setting = kind === 'list' && !last ? String(world.config[keyword as keyof Config]).trim() : value;
    const text = `${keyword} ${setting}`.trim();
    if (this.path === undefined) {
      const kept = lines.filter((line) => adds || line !== last).map((line) => `${line.keyword} ${line.value}`);
      writeNote(world, 'SAVED_OPTIONS', [...kept, text].join('\n'));
    } else writeLine(this.path, text, !adds && last?.file === this.path ? last.number : undefined);
  }

  private read(): Line[] {
    return this.path === undefined ? [] : readLines(this.path, this.folder);
  }

  private logUnused(world: World): void {
    const asked = new Set(
      this.lines.flatMap(({ keyword, value }) => (/^(?:|no|false|0)$/i.test(value) ? [] : keyword)),
    );
    for (const [reason, names] of Object.entries(WITHOUT_EFFECT)) {
      const given = names.filter((name) => asked.has(name));
      if (given.length > 0)
        world.log(`${this.path}: these options have no effect here, since ${reason}: ${given.join(' ')}`);
    }
    for (const { file, number, keyword } of this.lines) {
      if (!OPTIONS.has(keyword) && !isDirective(keyword) && !HELP_COMMAND.test(keyword) && keyword !== 'mssp')
        world.log(`${file}:${number}: ${keyword} is not an option, and has no effect`);
    }
  }
}

export const readConfiguration = (path: string): Configuration => new Configuration(path);

/** The configuration that was applied to a world's game. One that was given none has an empty one. */
export const configurationOf = perWorld<World, Configuration>(() => new Configuration());
