/** The name that a mistyped one was most likely meant to be; `undefined` if none is close. */
export function nearestName(mistyped: string, names: Iterable<string>): string | undefined {
  const plain = (name: string): string => name.toLowerCase().replace(/[-_.]/g, "");
  const given = plain(mistyped);
  let nearest: string | undefined;
  let limit = Math.max(1, Math.min(3, Math.floor(given.length / 4)));
  for (const name of names) {
    const candidate = plain(name);
    if (Math.abs(candidate.length - given.length) > limit) continue;
    const edits = distance(given, candidate);
    if (edits <= limit) [nearest, limit] = [name, edits - 1];
  }
  return nearest;
}

/** How many letters must be added, dropped, changed or swapped with a neighbour to turn one text into the other. */
function distance(a: string, b: string): number {
  const rows: number[][] = [];
  const at = (i: number, j: number): number => (i === 0 || j === 0 ? i + j : (rows[i]?.[j] as number));
  for (let i = 1; i <= a.length; i++) {
    const row: number[] = [];
    rows[i] = row;
    for (let j = 1; j <= b.length; j++) {
      const swapped = i > 1 && j > 1 && a[i - 1] === b[j - 2] && a[i - 2] === b[j - 1];
      const changed = swapped ? at(i - 2, j - 2) + 1 : at(i - 1, j - 1) + Number(a[i - 1] !== b[j - 1]);
      row[j] = Math.min(at(i - 1, j) + 1, at(i, j - 1) + 1, changed);
    }
  }
  return at(a.length, b.length);
}
