const [LABELS, BARS, ROW] = [370, 400, 26];

/** An SVG bar for each result: how many times as fast as the faster rival, on a log scale, with a tick at the target. */
export function chart(results) {
  const most = Math.max(...results.map(({ ratio, target }) => Math.max(ratio, target)));
  const x = (ratio) => (LABELS + (Math.log(Math.max(ratio, 1)) / Math.log(most)) * BARS).toFixed(1);
  const bars = results.map(({ title, ratio, target }, index) => {
    const y = 40 + index * ROW;
    return `<text x="${LABELS - 8}" y="${y + 14}" text-anchor="end">${title.replaceAll("`", "")}</text>
<rect x="${LABELS}" y="${y}" width="${(x(ratio) - LABELS).toFixed(1)}" height="18" fill="${ratio >= target ? "#2b7bba" : "#c9822b"}"/>
<rect x="${x(target)}" y="${y - 2}" width="2" height="22"/>
<text x="${Number(x(Math.max(ratio, target))) + 8}" y="${y + 14}">${ratio.toFixed(1)}x</text>`;
  });
  return `<svg xmlns="http://www.w3.org/2000/svg" width="${LABELS + BARS + 60}" height="${50 + results.length * ROW}" font-family="sans-serif" font-size="13">
<rect width="100%" height="100%" fill="white"/>
<text x="10" y="22" font-weight="bold">Times as fast as the faster of @neo4j/graphql 5.12 and 7.6 (log scale; the tick is the target)</text>
${bars.join("\n")}
</svg>
`;
}
