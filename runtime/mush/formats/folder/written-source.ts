/** Points an object's module at the file that the object was read from, in place of a listing of its attributes. */
import type { Position } from '../../../../compiler/emit/diagnostics.ts';
import { readScript, type ScriptCommand } from '../../../../compiler/softcode/script/index.ts';
import { upper } from '../../world/text.ts';
import type { ObjectSource } from './sources.ts';

const SETTING = /^@set\s+#\d+\s*=\s*([^\s:]+)\s*:|^[&@](\S+)/i;

/** `text` is the content of the object's file. */
export function asWritten(source: ObjectSource, text: string): ObjectSource {
  const settings = new Map<string, ScriptCommand>();
  for (const command of readScript(text).commands) {
    const [, escaped, plain] = SETTING.exec(command.text) ?? [];
    const name = upper(escaped ?? plain ?? '');
    // `@name` and `@parent` set no attribute, but `&NAME` and `&PARENT` do.
    if (!settings.has(name) || command.text[0] === '&' || escaped) settings.set(name, command);
  }
  const locate = (offset: number): Position => {
    const piece = source.pieces.reduce((found, each) =>
      each.offset <= offset && each.offset > found.offset ? each : found,
    );
    const command = settings.get(piece.name);
    if (!command?.text.endsWith(piece.source)) return { line: command?.line ?? 1, column: 1 };
    return command.place(command.text.length - piece.source.length + Math.max(0, offset - piece.offset));
  };
  return { ...source, text, locate };
}
