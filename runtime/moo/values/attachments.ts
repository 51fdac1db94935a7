/**
 * A lower layer sometimes holds something for a higher one: an object number points at its record, and a verb at its
 * compiled code. The higher layer says what that is by adding to this interface, so imports still go one way.
 */
// biome-ignore lint/suspicious/noEmptyInterface: only an interface can be added to.
export interface Attachments {}

export type Attached<Name extends string> = Name extends keyof Attachments ? Attachments[Name] : unknown;
