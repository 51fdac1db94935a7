/** Registers 0 to 9 and A to Z live in an array. */
export const SLOT_NAMES = '0123456789ABCDEFGHIJKLMNOPQRSTUVWXYZ';

/** The slot of a one-character register name, or -1 for any other name. */
export function slotOf(name: string): number {
  if (name.length !== 1) return -1;
  const code = name.charCodeAt(0);
  if (code >= 0x30 && code <= 0x39) return code - 0x30;
  const letter = (code | 0x20) - 0x61;
  return letter >= 0 && letter < 26 ? letter + 10 : -1;
}

/** A slot, or any other name in capitals. */
export type RegisterKey = number | string;

/** The key of a name that is sure to be valid: letters, digits and underscores. */
export function plainKeyOf(name: string): RegisterKey | undefined {
  if (!/^\w{1,63}$/.test(name)) return undefined;
  return slotOf(name) >= 0 ? slotOf(name) : name.toUpperCase();
}
