/**
 * What a command, or an action that it shares with functions, has to tell the one who asked for it: a line of
 * text, or nothing. The caller shows it.
 */
// biome-ignore lint/suspicious/noConfusingVoidType: most commands tell people themselves, and return nothing.
export type Reply = string | void;
