/** Reads the output of `-vb`. A new file or a new count of bytes is a sign of life; a stalled file repeats its count. */
export function signsOfLife(onSign: () => void): (text: string) => void {
  const countsSeen = new Set<string>();
  let partLine = '';
  return (text) => {
    const lines = (partLine + text).split(/[\r\n]/);
    partLine = lines.pop() ?? '';
    for (const line of lines) {
      const count = /^ *(\d+) bytes .* inst$/.exec(line)?.[1];
      if (count ? !countsSeen.has(count) : line.startsWith('  ')) onSign();
      if (count) countsSeen.add(count);
    }
  };
}
