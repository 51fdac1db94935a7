const REDRAW_MS = 100;

/** Shows how far long work has come, on one line of a terminal. Anywhere else it is silent. */
export function progressLine(label: string): (done: number, total: number) => void {
  let drawn = Date.now();
  return (done, total) => {
    if (!process.stderr.isTTY || (done < total && Date.now() - drawn < REDRAW_MS)) return;
    drawn = Date.now();
    process.stderr.write(done < total ? `\r${label} ${done}/${total}\x1b[K` : '\r\x1b[K');
  };
}

export const counted = (count: number, noun: string): string => `${count} ${noun}${count === 1 ? '' : 's'}`;
