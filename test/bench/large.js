// Large programs, made up.
const range = (count, make) => Array.from({ length: count }, (_, i) => make(i)).join("\n");

/** A tree of tables in which each has up to three children. */
export function idleTables(count) {
  return range(count, (t) => {
    const children = [1, 2, 3].map((i) => t * 3 + i).filter((child) => child < count);
    const links = children.map((child) => `, down${child} references t${child}[]`).join("");
    return `table t${t} (a${t} int32, b${t} int32, c${t} string${links}${t > 0 ? `, up references t${Math.floor((t - 1) / 3)}` : ""})`;
  });
}

/** Rules of three statements, with paths, a tag, an aggregate and `nomatch`. */
export function manyRules(count, tables) {
  const rules = range(count, (i) => {
    const t = 1 + (i % (tables - 1));
    const parent = Math.floor((t - 1) / 3);
    return `  on_update(t${t}.a${t}) {
    if (a${t} > ${i}) t${parent}.b${parent} += a${t};
    for (t${parent}->S:t${t}) { S.c${t} = \`\${a${parent}} of ${i}\`; } nomatch { c${t} = ""; }
    b${t} = sum(t${parent}->t${t}.a${t});
  }`;
  });
  return `ruleset many {\n${rules}\n}\n`;
}

/** Rules that the control loop never fires. A tenth of them are on other fields of its own tables. */
export function idleRules(count, tables) {
  const near = range(
    count / 10,
    (i) => `  on_update(${["zone", "sensor", "fan"][i % 3]}.label) { console.log(label); }`,
  );
  return `${manyRules(count * 0.9, tables)}ruleset near {\n${near}\n}\n`;
}
