/** Ascending whole numbers as runs: 1, 3-5, 9. */
export function numberRuns(numbers: readonly number[]): string[] {
  const runs: [first: number, last: number][] = [];
  for (const number of numbers) {
    const run = runs.at(-1);
    if (run?.[1] === number - 1) run[1] = number;
    else runs.push([number, number]);
  }
  return runs.map(([first, last]) => (first === last ? String(first) : `${first}-${last}`));
}

const SHOWN_RUNS = 12;

/** For a message, which a long list would drown. */
export function numberList(numbers: readonly number[]): string {
  const runs = numberRuns(numbers);
  return runs.slice(0, SHOWN_RUNS).join(', ') + (runs.length > SHOWN_RUNS ? ' and more' : '');
}
