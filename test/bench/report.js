const digits = (number) =>
  Number(number.toPrecision(3)).toLocaleString("en-US", { maximumFractionDigits: 3 });

function duration(nanoseconds) {
  const step = Math.min(3, Math.max(0, Math.floor(Math.log10(nanoseconds) / 3)));
  return `${digits(nanoseconds / 1000 ** step)} ${["ns", "µs", "ms", "s"][step]}`;
}

function verdict(value, target) {
  if (!target) return "";
  const [sign, bound] = target.split(" ");
  const isMet = sign === "<=" ? value <= bound : value >= bound;
  return `${sign === "<=" ? "at most" : "at least"} ${bound}${isMet ? "" : ": **missed**"}`;
}

/** Rows of a name, a figure and a verdict. The last column is left out if no row has a target. */
function table(heading, rows) {
  if (rows.length === 0) return [];
  const width = rows.some(([, , target]) => target) ? 3 : 2;
  const line = (cells) => `| ${cells.slice(0, width).join(" | ")} |`;
  return [[["", heading, "Target"], ["---", "--:", "---"], ...rows].map(line).join("\n")];
}

/** A heading, the medians of some contenders, and their ratios. A "ratio" with no divisor is a target for a median. */
function section(title, names, format, ratios, medians) {
  if (names.length === 0) return [];
  const figures = names.map((name) => {
    const target = ratios.find(([above, below]) => above === name && below === "")?.[2];
    return [name, format(medians.get(name)), verdict(medians.get(name), target)];
  });
  const quotients = ratios
    .filter(([above, below]) => names.includes(above) && names.includes(below))
    .map(([above, below, target]) => {
      const ratio = medians.get(above) / medians.get(below);
      return [`${above} ÷ ${below}`, digits(ratio), verdict(ratio, target)];
    });
  return [`### ${title}`, ...table("Median", figures), ...table("Ratio", quotients)];
}

/** A suite's results as Markdown. Those whose names start with "kB" are sizes, and stand under `sizesTitle`. */
export function tablesOf({ title, sizesTitle = "Sizes", unit, ratios }, medians) {
  const sizes = [...medians.keys()].filter((name) => name.startsWith("kB"));
  const others = [...medians.keys()].filter((name) => !sizes.includes(name));
  const format = unit ? (value) => `${digits(value)} ${unit}` : duration;
  const blocks = [
    ...section(title, others, format, ratios, medians),
    ...section(sizesTitle, sizes, digits, ratios, medians),
  ];
  return `${blocks.join("\n\n")}\n`;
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
