/** C's words for the errors that Node words differently. */
const MESSAGES = new Map([
  ['EBADF', 'Bad file descriptor'],
  ['EBUSY', 'Device or resource busy'],
  ['EEXIST', 'File exists'],
  ['EISDIR', 'Is a directory'],
  ['ELOOP', 'Too many levels of symbolic links'],
  ['EMFILE', 'Too many open files'],
  ['ENFILE', 'Too many open files in system'],
  ['EAGAIN', 'Resource temporarily unavailable'],
  ['ENOMEM', 'Cannot allocate memory'],
  ['ENAMETOOLONG', 'File name too long'],
  ['ENOEXEC', 'Exec format error'],
  ['EXDEV', 'Invalid cross-device link'],
  ['E2BIG', 'Argument list too long'],
  ['EACCES', 'Permission denied'],
  ['ENOENT', 'No such file or directory'],
]);

/** What `strerror()` says of an error from the system; undefined for anything else. */
export function systemMessage(thrown: unknown): string | undefined {
  if (!(thrown instanceof Error && 'errno' in thrown && 'code' in thrown)) return undefined;
  const words = /^\w+: ([^,]+)/.exec(thrown.message)?.[1] ?? `${thrown.code}`;
  return MESSAGES.get(`${thrown.code}`) ?? words[0].toUpperCase() + words.slice(1);
}
