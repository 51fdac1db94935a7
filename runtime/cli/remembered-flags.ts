import { type Command, Option } from 'commander';
import { flagOf, REMEMBERED } from '../host/remembered.ts';
import { declarePlugins } from './plugin-flag.ts';

/**
 * Adds a flag for each remembered setting. A flag that is not given stays undefined, so that the WORLD decides.
 * Every command that opens a world has these, and `--plugin` too.
 */
export function declareRemembered(command: Command): Command {
  for (const [setting, { choices, placeholder, summary }] of Object.entries(REMEMBERED)) {
    const name = flagOf(setting);
    const help = `${summary}; a store, tree or compiled folder remembers it`;
    if (placeholder === undefined) command.option(`--${name}`, help).option(`--no-${name}`, `undo --${name}`);
    else command.addOption(new Option(`--${name} <${placeholder}>`, help).choices(choices.map(String)));
  }
  return declarePlugins(command);
}
