const digits = (number) =>
  Number(number.toPrecision(3)).toLocaleString("en-US", { maximumFractionDigits: 3 });

function duration(nanoseconds) {
  const step = Math.min(3, Math.max(0, Math.floor(Math.log10(nanoseconds) / 3)));
  return `${digits(nanoseconds / 1000 ** step)} ${["ns", "µs", "ms", "s"][step]}`;
}

/** A suite's medians and ratios, as Markdown. */
export function tablesOf({ title, unit, ratios }, medians) {
  const spelt = (name, value) =>
    name.startsWith("kB") ? digits(value) : unit ? `${digits(value)} ${unit}` : duration(value);
  const figures = [...medians].map(([name, value]) => `| ${name} | ${spelt(name, value)} |`);
  const verdicts = ratios
    .filter((names) => names.slice(0, 2).every((name) => name === "" || medians.has(name)))
    .map(([above, below, target]) => {
      const ratio = medians.get(above) / (medians.get(below) ?? 1);
      const [sign, bound] = target.split(" ");
      const isMet = sign === "<=" ? ratio <= bound : ratio >= bound;
      const goal =
        target && `${sign === "<=" ? "at most" : "at least"} ${bound}${isMet ? "" : ": **missed**"}`;
      return `| ${[above, below].filter(Boolean).join(" ÷ ")} | ${digits(ratio)} | ${goal} |`;
    });
  return [
    `### ${title}`,
    "",
    "| | Median |",
    "|---|--:|",
    ...figures,
    "",
    "| | Ratio | Target |",
    "|---|--:|---|",
    ...verdicts,
    "",
  ].join("\n");
}

/** Bars of transactions a second. The colours read on light and dark pages. */
export function chartOf(names, medians) {
  const rates = names.map((name) => 1e9 / medians.get(name));
  const bars = names.map((name, i) => {
    const [y, width] = [36 + i * 30, Math.max(1, (400 * rates[i]) / Math.max(...rates))];
    return `<text x="130" y="${y + 15}" text-anchor="end">${name}</text>
<rect x="140" y="${y}" width="${width.toFixed(1)}" height="20" fill="${name === "Rulewright" ? "#2f81f7" : "#8b949e"}"/>
<text x="${(148 + width).toFixed(1)}" y="${y + 15}">${digits(rates[i])}</text>`;
  });
  return `<svg xmlns="http://www.w3.org/2000/svg" width="640" height="${44 + names.length * 30}" font-family="sans-serif" font-size="14" fill="#768390">
<text x="140" y="20" font-weight="bold">The control loop: transactions a second</text>
${bars.join("\n")}
</svg>
`;
}
