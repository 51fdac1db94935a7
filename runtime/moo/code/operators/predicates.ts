import { Err, Float, isInt, List, MooMap, Obj } from '../../values/index.ts';

export { isInt };
export const isStr = (value: unknown): boolean => typeof value === 'string';
export const isObj = (value: unknown): boolean => value instanceof Obj;
export const isErr = (value: unknown): boolean => value instanceof Err;
export const isList = (value: unknown): boolean => value instanceof List;
export const isMap = (value: unknown): boolean => value instanceof MooMap;
export const isFloat = (value: unknown): boolean => value instanceof Float;
export const isNumber = (value: unknown): boolean => isInt(value) || value instanceof Float;
