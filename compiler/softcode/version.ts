/** The version of the contract between compiled softcode and the runtime, and of compiled modules' form. */
export const SOFTCODE_ABI_VERSION = 2;
