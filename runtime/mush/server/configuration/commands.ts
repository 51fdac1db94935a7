/** @config, @enable and @disable. */

import { InputError } from '../../../host/read-text.ts';
import { VERSION } from '../../../host/version.ts';
import { WriteError } from '../../../host/write-atomically.ts';
import { seesOption, visibleOptions } from '../../actions/listings.ts';
import { type Call, commandGroup, type Declaration } from '../../game/declare.ts';
import type { Game } from '../../game/game.ts';
import { stripMarkup } from '../../values/markup.ts';
import { matchesWildcard } from '../../values/wildcard.ts';
import { isFileOnly, OPTIONS, type OptionInfo, setOption, showOption } from '../../world/config.ts';
import { logWizard } from '../../world/logs.ts';
import type { MushObject } from '../../world/object.ts';
import { abbreviates } from '../../world/text.ts';
import { WITHOUT_EFFECT } from '../../world/without-effect.ts';
import type { World } from '../../world/world.ts';
import { configurationOf } from './configuration.ts';
import { applyDirective, TYPED_DIRECTIVES } from './directives.ts';
import { survivesWriting } from './lines.ts';
import { addMssp } from './mssp.ts';

const GROUPS = Object.entries({
  attribs: 'Options affecting attributes',
  chat: 'Chat system options',
  cmds: 'Options affecting command behavior',
  compile: 'Compile-time options',
  cosmetic: 'Cosmetic options',
  costs: 'Costs',
  db: 'Database options',
  dump: 'Options affecting dumps and other periodic processes',
  files: 'Files used by the MUSH',
  flags: 'Default flags for new objects',
  funcs: 'Options affecting function behavior',
  limits: 'Limits and other constants',
  log: 'Logging options',
  messages: 'Message files sent by the MUSH',
  net: 'Networking and connection-related options',
  tiny: 'TinyMUSH compatibility options',
});

const BUILD_FACTS = [
  ` This is Stampede ${VERSION}, on Node.js ${process.versions.node}.`,
  ' Softcode is compiled to JavaScript.',
  ' @config/save is enabled.',
].join('\n');

function showOptions(who: MushObject, wanted: string): string {
  const options = visibleOptions(who);
  const groups = GROUPS.filter(([name]) => name === 'compile' || options.some(({ group }) => group === name));
  const [group, title] = groups.find(([name]) => abbreviates(wanted, name)) ?? [];
  if (group === 'compile') return `${title}\n${BUILD_FACTS}`;
  const starting = options.filter((option) => (group ? option.group === group : abbreviates(wanted, option.name)));
  const found =
    starting.length > 0 || wanted === ''
      ? starting
      : options.filter(({ name }) => matchesWildcard(`*${wanted}*`, name));
  const lines = found.map((option) => ` ${option.name.padEnd(40)} ${showOption(who.world.config, option)}`);
  if (found.length > 0) return (title ? [title, ...lines] : lines).join('\n');
  const heading =
    wanted === ''
      ? 'Use: @config/list <type of options> where type is one of:'
      : 'I only know the following types of options:';
  return [heading, ...groups.map(([name, description]) => ` ${name.padEnd(15)} ${description}`)].join('\n');
}

/** Whether `value` is a dbref or an objid of an object that exists, or -1. */
function namesAnObject(world: World, value: string): boolean {
  const reference = `#${value.trim().replace(/^#/, '')}`;
  return reference === '#-1' || (world.parseObjid(reference)?.type ?? 'garbage') !== 'garbage';
}

function changeOption(world: World, option: OptionInfo, value: string): boolean {
  if (isFileOnly(option)) return false;
  const isReference = option.kind === 'object' && option.name !== 'max_dbref';
  // A @startup may name an object that its installer has yet to create.
  const setting = isReference && value.trim() === '' ? '#-1' : value;
  if (isReference && !namesAnObject(world, setting)) return false;
  const [reason] = Object.entries(WITHOUT_EFFECT).find(([, names]) => names.includes(option.name)) ?? [];
  if (reason) world.log(`${option.name} has no effect here, since ${reason}`);
  world.attributeEpoch++;
  return setOption(world.config, option, setting);
}

/** For the keywords that may be given many times. */
function addSetting(game: Game, keyword: string, value: string): boolean {
  if (keyword === 'mssp') return addMssp(game.world, stripMarkup(value));
  return TYPED_DIRECTIVES.has(keyword) && applyDirective(game, keyword, value);
}

/** What a line of the file must say to give the option the value that it now has. */
function settingOf(world: World, option: OptionInfo, given: string): string {
  if (option.kind === 'list' || option.kind === 'text') return given;
  return showOption(world.config, option).toLowerCase() || '0';
}

function set({ game, who, left, right, switches }: Call): string {
  const { world } = game;
  const saving = switches.has('save');
  if (saving ? !who.isGod : !who.wizard) return "You can't remake the world in your image.";
  if (left === '') return 'What did you want to set?';
  const keyword = left.toLowerCase();
  const value = saving ? stripMarkup(right) : right;
  if (saving && !survivesWriting(value)) return 'A saved value cannot hold a line break, or a # that starts a comment.';
  const option = OPTIONS.get(keyword);
  const changed = option ? changeOption(world, option, value) : addSetting(game, keyword, value);
  if (!changed) return "Couldn't set that option.";
  logWizard(who, `Config option '${left}' set to '${value}'${saving ? ' and saved' : ''}.`);
  if (!saving) return 'Option set.';
  try {
    configurationOf(world).save(world, keyword, option ? settingOf(world, option, value) : value);
    return 'Option set and saved.';
  } catch (error) {
    if (!(error instanceof WriteError || error instanceof InputError)) throw error;
    world.log(`${keyword} was not saved: ${error.message}`);
    return `Option set but not saved: ${error.message}`;
  }
}

function toggle(on: boolean): Declaration {
  const run = ({ who, left }: Call): string => {
    const option = OPTIONS.get(left.toLowerCase());
    if (!option || !seesOption(who, option)) return 'No such option.';
    if (isFileOnly(option)) return 'That option cannot be altered.';
    if (option.kind !== 'flag') return "That isn't an on/off option.";
    changeOption(who.world, option, on ? 'yes' : 'no');
    logWizard(who, `${option.name} ${on ? 'ENABLED' : 'DISABLED'}`);
    return on ? 'Enabled.' : 'Disabled.';
  };
  return {
    usage: 'option',
    summary: `Turns an option ${on ? 'on' : 'off'}.`,
    restrict: on ? 'nogagged wizard' : 'wizard',
    run,
  };
}

export const configuring = commandGroup('Running the game', {
  '@config': {
    usage: '[option[=value]]',
    summary: 'Lists options; /set changes one until the game stops, and /save for good.',
    switches: 'set save lowercase list',
    right: 'text',
    run: (call) =>
      call.switches.has('set') || call.switches.has('save') ? set(call) : showOptions(call.who, call.left),
  },
  '@enable': toggle(true),
  '@disable': toggle(false),
});
