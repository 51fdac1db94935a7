/** The version of the contract between compiled softcode and runtime/mush/abi.ts, and of compiled modules' form. */
export const SOFTCODE_ABI_VERSION = 1;
