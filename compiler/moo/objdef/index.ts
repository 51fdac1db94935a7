export * from './description.ts';
export { isListing, type ListedVerb, parseListing, type VerbListing } from './listing.ts';
export { parseObjdef, parseObjdefLeniently } from './parse.ts';
export { printObjdef } from './print.ts';
export { diagnosticsInFile } from './verb-diagnostics.ts';
export { isConstantName } from './words.ts';
export type { ObjectNames } from './write-values.ts';
