/** Latin-1's accented letters, and their plain stand-ins. */
import { approximateInAscii } from '../../host/text/latin1.ts';

/** Triples of a plain character, the template character that accents it, and the result. */
const ACCENTS =
  "A`ÀA'ÁA^ÂA~ÃA:ÄAoÅAeÆAEÆC,ÇE`ÈE'ÉE^ÊE:ËI`ÌI'ÍI^ÎI:ÏD-ÐN~ÑO`ÒO'ÓO^ÔO~ÕO:ÖU`ÙU'ÚU^ÛU:ÜY'ÝP|ÞsBß" +
  "a`àa'áa^âa~ãa:äaoåaeæaEæc,çe`èe'ée^êe:ëi`ìi'íi^îi:ïo&ðn~ño`òo'óo^ôo~õo:öu`ùu'úu^ûu:üy'ýp|þy:ÿ" +
  '?u¿!u¡<"«>"»';

const pairAt = (text: string, template: string, at: number): number =>
  (text.charCodeAt(at) << 16) | template.charCodeAt(at);

const TRIPLES = ACCENTS.match(/.../g) ?? [];
const WITH_ACCENT = new Map(TRIPLES.map((triple) => [pairAt(triple, triple.slice(1), 0), triple[2]]));

const spellings = (entries: string) => entries.split(' ').map((entry) => [entry[0], entry.slice(1)] as const);

const WITHOUT_ACCENT = new Map([
  ...TRIPLES.map((triple) => [triple[2], triple[0]] as const),
  ...spellings('ÆAE æae «<< »>> ©(c) ®(r) ¼1/4 ½1/2 ¾3/4'),
]);

const TRANSLITERATED = new Map([
  ...TRIPLES.filter((triple) => /[a-z]/i.test(triple[0])).map((triple) => [triple[2], triple[0]] as const),
  ...spellings('ÄAe ÅAa ÆAE ÖOe ØO ÜUe ÞTh ßss äae åaa æae ðd öoe øo üue þth µu ×x ÷:'),
  ['\xa0', ' '],
]);

/** Accents each character as the one in the same place of `template` says. */
export function accented(text: string, template: string): string {
  let result = '';
  let copied = 0;
  for (let at = 0; at < text.length; at++) {
    const letter = WITH_ACCENT.get(pairAt(text, template, at));
    if (letter === undefined) continue;
    result += text.slice(copied, at) + letter;
    copied = at + 1;
  }
  return result + text.slice(copied);
}

const withoutMarks = (letter: string): string => approximateInAscii(letter).replace('?', letter);

export const stripAccents = (text: string): string =>
  text.replace(/[\xa0-\xff]|\p{sc=Latin}(?<![\0-\xff])|(?<=\p{sc=Latin})\p{Mn}/gu, (character) =>
    character > '\xff' ? withoutMarks(character) : (WITHOUT_ACCENT.get(character) ?? character),
  );

/** Spells the text in ASCII, as a German or a Dane would without their letters. */
export const transliterate = (text: string): string =>
  text.replace(/[^\0-\x7f]/gu, (character) =>
    character > '\xff' ? approximateInAscii(character) : (TRANSLITERATED.get(character) ?? '?'),
  );
