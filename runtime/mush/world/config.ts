import { resolve } from 'node:path';
import { worldText } from '../../host/text/world-text.ts';
import { parseDuration } from '../values/durations.ts';
import { leadingInteger } from '../values/numbers.ts';
import { changeMonikers } from './moniker-option.ts';
import { GROUPS, type Option } from './options.ts';

type Intersection<Union> = (Union extends unknown ? (each: Union) => void : never) extends (all: infer All) => void
  ? All
  : never;
type Options = Intersection<(typeof GROUPS)[keyof typeof GROUPS]>;

export type OptionName = keyof Options;
export type Config = { -readonly [Name in OptionName]: Options[Name]['initial'] };

export interface OptionInfo extends Option<boolean | number | string> {
  readonly name: OptionName;
  readonly group: string;
}

export const OPTIONS: ReadonlyMap<string, OptionInfo> = new Map(
  Object.entries(GROUPS).flatMap(([group, options]) =>
    Object.entries(options).map(([name, option]) => [name, { ...option, name, group } as OptionInfo] as const),
  ),
);

export const isFileOnly = ({ fileOnly, group }: OptionInfo): boolean => fileOnly === true || group === 'unlisted';

/** Where the file that an option names is: a relative name starts from the configuration file's folder. */
export const filePath = ({ configFolder }: { readonly configFolder: string }, name: string): string =>
  resolve(configFolder, name);

export function defaultConfig(): Config {
  const config = Object.fromEntries([...OPTIONS].map(([name, { initial }]) => [name, initial])) as Config;
  return worldText.isUnicode ? Object.assign(config, { only_ascii_in_names: false }) : config;
}

const SHORTEST_BUFFER = 1023;

function parseValue(
  config: Config,
  { name, kind, most }: OptionInfo,
  value: string,
): boolean | number | string | undefined {
  switch (kind) {
    case 'flag':
      return /^(?:yes|true|1)$/i.test(value) ? true : /^(?:no|false|0)$/i.test(value) ? false : undefined;
    case 'number':
    case 'object': {
      const least = name === 'buffer_length' ? SHORTEST_BUFFER : name === 'float_precision' ? 0 : -1;
      return Math.max(least, Math.min(most, leadingInteger(value.replace(/^#/, ''))));
    }
    case 'duration': {
      const length = parseDuration(value, name.includes('idle') ? 60 : 1);
      return length && Math.min(most, length);
    }
    case 'list':
      return `${config[name]} ${value}`.slice(0, 8191);
    case 'monikers':
      return changeMonikers(config.monikers, value);
    case 'text':
      return value;
  }
}

/** Sets an option from text; false if the value does not suit it. */
export function setOption(config: Config, option: OptionInfo, value: string): boolean {
  const parsed = parseValue(config, option, value);
  if (parsed !== undefined) Object.assign(config, { [option.name]: parsed });
  return parsed !== undefined;
}

/** An option's value as `config()` and @config show it. */
export function showOption(config: Config, { name, kind }: OptionInfo): string {
  const value = config[name];
  if (typeof value !== 'number') return typeof value === 'string' ? value : value ? 'Yes' : 'No';
  if (kind !== 'duration') return kind === 'object' ? `#${value}` : String(value);
  const part = (count: number, unit: string) => (count >= 1 ? `${Math.floor(count)}${unit}` : '');
  return part(value / 3600, 'h') + part((value % 3600) / 60, 'm') + part(value % 60, 's');
}
