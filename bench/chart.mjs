const [LABELS, BARS, ROW] = [440, 340, 24];

/** An SVG with a heading for each group and a bar for each of its ratios, on a log scale. A ratio below 1 points left. */
export function chart(groups) {
  const ratios = groups.flatMap(({ bars }) => bars.map(({ ratio }) => Math.log(ratio)));
  const [least, most] = [Math.min(0, ...ratios), Math.max(1, ...ratios)];
  const x = (ratio) => Math.round(LABELS + ((Math.log(ratio) - least) / (most - least)) * BARS);
  const rows = groups.flatMap(({ heading, bars }) => [
    (y) => `<text x="10" y="${y + 16}" font-weight="bold">${heading}</text>`,
    ...bars.map(({ title, ratio }) => (y) => {
      const [left, right] = [Math.min(x(1), x(ratio)), Math.max(x(1), x(ratio))];
      return `<text x="${LABELS - 8}" y="${y + 14}" text-anchor="end">${title.replaceAll("`", "")}</text>
<rect x="${left}" y="${y}" width="${Math.max(1, right - left)}" height="18" fill="${ratio >= 1 ? "#2b7bba" : "#c9822b"}"/>
<text x="${right + 6}" y="${y + 14}">${ratio.toFixed(ratio < 10 ? 1 : 0)}x</text>`;
    }),
  ]);
  return `<svg xmlns="http://www.w3.org/2000/svg" width="${LABELS + BARS + 60}" height="${16 + rows.length * ROW}" font-family="sans-serif" font-size="13">
<rect width="100%" height="100%" fill="white"/>
${rows.map((row, index) => row(8 + index * ROW)).join("\n")}
</svg>
`;
}
