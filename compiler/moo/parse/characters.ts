/** Names a stray character in a message. */

const UTF8_SEQUENCE = /^(?:[\xc2-\xdf]|[\xe0-\xef][\x80-\xbf]|[\xf0-\xf4][\x80-\xbf]{2})[\x80-\xbf]/;

const LOOKALIKES: readonly [RegExp, string][] = [
  [/[“”„‟″]/, ', a curly quote; write a straight one, "'],
  [/[‘’‚‛′]/, ", a curly quote; write a straight one, '"],
  [/[‐-―−]/, ', a dash; write a minus sign, -'],
];

/** `text` may be UTF-8 bytes, one to a code unit. The character is shown in the form that `text` has it in. */
export function describeCharacter(text: string, offset: number): string {
  const ahead = text.slice(offset, offset + 4);
  const bytes = UTF8_SEQUENCE.exec(ahead)?.[0];
  const [character] = bytes
    ? new TextDecoder().decode(Uint8Array.from(bytes, (byte) => byte.charCodeAt(0))) || '\ufeff'
    : ahead;
  if (/[\p{C}\p{Z}]/u.test(character)) {
    const point = (character.codePointAt(0) as number).toString(16);
    return character < '\x80'
      ? `character 0x${point.padStart(2, '0')}`
      : `character U+${point.toUpperCase().padStart(4, '0')}`;
  }
  return `\`${bytes ?? character}'${LOOKALIKES.find(([pattern]) => pattern.test(character))?.[1] ?? ''}`;
}
