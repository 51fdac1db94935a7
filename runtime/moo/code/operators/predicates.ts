import { Err, isInt, List, Obj } from '../../values/index.ts';

export { isInt };
export const isStr = (value: unknown): boolean => typeof value === 'string';
export const isObj = (value: unknown): boolean => value instanceof Obj;
export const isErr = (value: unknown): boolean => value instanceof Err;
export const isList = (value: unknown): boolean => value instanceof List;
