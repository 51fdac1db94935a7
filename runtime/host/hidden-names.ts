/** Whether a folder of this name is left out when a source tree is read, watched or looked for. */
export const isHidden = (name: string): boolean => /^\.|^node_modules$/.test(name);
