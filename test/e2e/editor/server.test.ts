import { afterAll, beforeAll, beforeEach, describe, expect, test } from "vitest";
import { LspClient } from "../../support/lsp-client.js";
import { eventually, Project } from "../../support/project.js";
import { tsconfig } from "../../support/shop.js";
import { FILES } from "../../support/editor-files.js";

const [DDL, RULES, MAIN] = Object.keys(FILES) as (keyof typeof FILES)[];
let client: any;

beforeAll(async () => {
  const config = tsconfig({ rootDir: "." }, { include: ["."] });
  client = await LspClient.start(Project.linked({ ...FILES, "tsconfig.json": config }).folder);
});
beforeEach(async () => {
  for (const [name, text] of Object.entries(FILES)) await client.type(name, text);
});
afterAll(() => client.stop());

const at = (method: string, name: string, marked: string, rest = {}) =>
  client.ask(method, name, { position: client.position(name, marked), ...rest });
const edit = (name: keyof typeof FILES, from: string, to: string) =>
  client.type(name, FILES[name].replace(from, to.replace("^", "")));
const problems = (name: string, editor = client) =>
  editor.problems
    .get(name)
    ?.filter(({ severity }: any) => severity < 3)
    .map(({ code, range }: any) => `${code} ${editor.textAt(name, range)}`)
    .sort();
const shown = ({ uri, targetUri = uri, range, targetSelectionRange = range }: any) =>
  `${client.name(targetUri)}:${targetSelectionRange.start.line + 1} ${client.textAt(client.name(targetUri), targetSelectionRange)}`;

describe("diagnostics", () => {
  test("ours and type errors come as one types, and a half-typed line spoils nothing else", async () => {
    await client.type(
      RULES,
      FILES[RULES].replace("console.log({ price }, owner.email);", "shelf->")
        .replace("+= 1", '= "1"')
        .replace("S.height", "S.heigth"),
    );
    await eventually(() =>
      expect(problems(RULES)).toEqual(["2322 item.price", "RW73002 ->", "RW73202 heigth"]),
    );
  });

  test("an unsaved edit of the schema reaches rulesets and TypeScript", async () => {
    await edit(DDL, "email string", "mail string");
    await eventually(() => expect(problems(RULES)).toEqual(["RW73202 email"]));
    await edit(DDL, "price int32", "price string");
    await eventually(() => expect(problems(MAIN)).toEqual(["2322 price"]));
    await edit(DDL, "price int32", "price int");
    await eventually(() =>
      expect([problems(DDL), problems(RULES)]).toEqual([[expect.stringMatching(/RW72\d+ int/)], []]),
    );
  });

  test("a folder with no tsconfig and no package works, whatever the schema's encoding", async () => {
    const { folder } = new Project({ ...FILES, [DDL]: Buffer.from(`\ufeff${FILES[DDL]}`, "utf16le") });
    const other = await LspClient.start(folder);
    await other.type(RULES, FILES[RULES].replace("cheap.price++", "cheap.shelf.height++; process.exit()"));
    await eventually(() => expect(problems(RULES, other)).toEqual(["18047 cheap.shelf"])).finally(() =>
      other.stop(),
    );
  });
});

describe("completion", () => {
  const TABLES = ["item", "owner", "shelf", "shop"];
  const complete = async (name: keyof typeof FILES, from: string, to: string) => {
    await edit(name, from, to);
    const { items } = await at("completion", name, to);
    return items.map(({ label }: any) => label).sort();
  };

  test.each([
    ["on_insert(shop)", "on_insert(^)", TABLES],
    ["on_insert(shop)", "on_update(item.^)", ["name", "price", "shelf"]],
    ["on_insert(shop)", "on_time(I:item.^", ["price"]],
    [
      "  on_insert(shop)",
      "  on_^\n  on_insert(shop)",
      [
        "before_commit",
        "check",
        "derive",
        "on_change",
        "on_delete",
        "on_insert",
        "on_time",
        "on_update",
        "when",
      ],
    ],
    ["pricing {", "pricing : tables(item, ^) {", TABLES],
    ["item.price += 1;", "shelf->^", ["item", "items", "owner", "shelf", "shop"]],
    ["item.price += 1;", "shop.shelves->it^", ["item", "items", "owner", "shelf", "shop"]],
    ["item.price += 1;", "console.log(/^);", TABLES],
    ["item.price += 1;", "item.upsert({ ^ });", ["name", "price", "shelf"]],
    ["(S:shelf)", "(S:shelf ^)", ["limit", "order by"]],
    ["(S:shelf)", "(S:shelf order by S.height d^)", ["asc", "desc", "limit"]],
    ["item.price += 1;", "item.insert({ ^ });", ["name", "price", "shelf"]],
    [
      "item.price += 1;",
      "shelves.^;",
      "clear connect disconnect first has last orderBy page removeAll size skip take toArray where".split(
        " ",
      ),
    ],
  ])("%s as %s", async (from, to, labels) => {
    expect((await complete(RULES, from, to)).filter((label: string) => label !== "Symbol")).toEqual(labels);
  });

  test.each([
    ["S.height", "S.^", ["height", "items", "remove"], ["price", "insert"]],
    ["(S:shelf)", "(S:shelf order by S.^)", ["height"], ["price"]],
    ["(S:shelf)", "(S:shelf order by ^)", ["S", "height", "min_by", "now"], ["desc"]],
    ["item.price += 1;", "min_by(item.price)?.^", ["name", "price"], ["height"]],
    ["item.price += 1;", "shelf->item.^", ["price", "name"], ["height"]],
    ["item.price += 1;", "owner.email.^", ["toUpperCase"], ["email"]],
    ["item.price += 1;", "shelves.^", ["connect", "size"], ["Math"]],
    ["item.price += 1;", "shelves.c^", ["connect"], ["Math"]],
    ["item.price += 1;", "item.name.^", ["toUpperCase"], ["Math"]],
    ["item.price += 1;", "height.^", ["toFixed"], ["Math"]],
    ["cheap.price++;", "height.^", ["toFixed"], ["Math"]],
    ["cheap.price++;", "items.^", ["connect"], ["Math"]],
    ["cheap.price++;", "height.toF^", ["toFixed"], ["Math"]],
    ["cheap.price++;", "height = Math.^", ["max"], ["Math"]],
    ["item.price += 1;", "console.log(@^);", ["price", "name", "shelf"], ["LIMIT", "sum"]],
    [
      "S.height",
      "1 + ^",
      ["S", "height", "item", "sum", "LIMIT", "Math", "rule_context"],
      ["$rw", "$db", "seek"],
    ],
    ["console.log(shop.name)", "console.log(sh^)", ["shop", "shelves"], ["S", "shop$2"]],
  ])("%s as %s", async (from, to, present, absent) => {
    const labels = await complete(RULES, from, to);
    expect(labels).toEqual(expect.arrayContaining(present));
    expect(labels.filter((label: string) => absent.includes(label) || label.includes("$"))).toEqual([]);
  });

  test("there is none in a comment", async () => {
    expect(await complete(RULES, "item.price += 1;", "// shelf->^")).toEqual([]);
  });

  test.each([
    ["height int32", "height ^", ["int32", "references"]],
    ["height int32", "height int32 ^", ["unique", "optional"]],
    ["height int32", "height decimal(2) ^", ["default", "required"]],
    ["height int32", "height enum(low, 'very high') default ^", ["low", "'very high'"]],
    ["height int32", "height timestamp default ^", ["now()"]],
    ["items references item[]", "items references ^", TABLES],
    ["on item(price)", "on item(^)", ["name", "price"]],
    ["items references item[]", "items references item[] using ^", ["shelf"]],
    ["index by_price", "^\nindex by_price", ["table", "relationship"]],
  ])("in a schema, %s as %s", async (from, to, labels) => {
    expect(await complete(DDL, from, to)).toEqual(expect.arrayContaining(labels));
  });
});

describe("hover and hints", () => {
  const hover = async (marked: string) => (await at("hover", RULES, marked)).contents.value;

  test("a field has its type, its comment and the route to it", async () => {
    expect(await hover("item.pr^ice += 1")).toBe(
      "```ddl\nitem.price int32 -- number\n```\n\nIn \\<cents>.\n\nRoute: `shop.shelves->shelf.items->item`. It loops over each row that it reaches.",
    );
    expect(await hover("own^er.email")).toContain(
      "`item.shelf->shelf.shop->shop.owner->owner`. It does not loop",
    );
    expect(await hover("on_ins^ert")).toContain("inserted");
  });

  test("the words of an ordered loop are explained", async () => {
    await edit(RULES, "(S:shelf)", "(S:shelf order by max_by(S->item.price)?.name desc limit now())");
    const words = {
      "order b^y": "Sorts",
      "de^sc": "greatest",
      "lim^it": "at most",
      "max^_by": "first row",
      "no^w()": "clock",
      "?.na^me": "item.name",
    };
    for (const [marked, part] of Object.entries(words)) expect(await hover(marked)).toContain(part);
    expect(await hover("no^w()")).not.toContain("$");
  });

  test("no generated name shows, wherever the cursor is", async () => {
    const lines = FILES[RULES].split("\n");
    const answers = [];
    for (const [line, text] of lines.entries()) {
      for (let character = 0; character < text.length; character += 2) {
        for (const method of ["hover", "signatureHelp"])
          answers.push(await client.ask(method, RULES, { position: { line, character } }));
      }
    }
    expect(JSON.stringify(answers)).toContain("const cheap: Item");
    expect(JSON.stringify(answers).match(/.{20}\$.{20}/g)).toBeNull();
  });

  test("a hint stands where a statement repeats", async () => {
    const hints = await client.ask("inlayHint", RULES, {
      range: { start: { line: 0, character: 0 }, end: { line: 17, character: 0 } },
    });
    expect(hints.map(({ position, label }: any) => [position, label])).toEqual([
      [client.position(RULES, "+= 1;^"), "for each shelf, item"],
      [client.position(RULES, '=== "")^'), "for each shop"],
    ]);
  });
});

describe("navigation", () => {
  test.each([
    [RULES, "if (pr^ice", "shop.ddl:7 price"],
    [RULES, "on_insert(sh^op)", "shop.ddl:1 shop"],
    [RULES, "S^.height", "shop.ruleset:12 S"],
    [RULES, "cheap.pr^ice", "shop.ddl:7 price"],
    [RULES, "> LIM^IT", "shop.ruleset:3 LIMIT"],
    [MAIN, "It^em.insert", "shop.ddl:4 item"],
    [MAIN, "pric^ing.name", "shop.ruleset:5 pricing"],
    [DDL, "references own^er", "shop.ddl:2 owner"],
  ])("in %s, %s is defined at %s", async (name, marked, place) => {
    expect((await at("definition", name, marked)).map(shown)).toEqual([place]);
  });

  test.each([
    [DDL, "pr^ice int32"],
    [RULES, "on_update(item.pr^ice"],
    [MAIN, "item.pr^ice"],
  ])("a field is renamed everywhere from %s", async (name, marked) => {
    expect(await at("references", name, marked, { context: { includeDeclaration: true } })).toHaveLength(12);
    expect(client.edited(await at("rename", name, marked, { newName: "cost" }))).toEqual({
      [DDL]: FILES[DDL].replace(/\bprice\b/g, "cost"),
      [RULES]: FILES[RULES].replace(/\bprice\b/g, "cost").replace("{ cost }", "{ price: cost }"),
      [MAIN]: FILES[MAIN].replace(/\.price/g, ".cost").replace("{ price }", "{ cost: price }"),
    });
  });

  test.each([
    [RULES, "it^em.price +=", "stock_item"],
    [MAIN, "It^em.insert", "StockItem"],
  ])("a table is renamed with its class from %s", async (name, marked, newName) => {
    expect(client.edited(await at("rename", name, marked, { newName }))).toEqual({
      [DDL]: FILES[DDL].replace(/\bitem\b/g, "stock_item"),
      [RULES]: FILES[RULES].replace(/\bitem\b/g, "stock_item"),
      [MAIN]: FILES[MAIN].replace(/\bItem\b/g, "StockItem"),
    });
  });

  test("a tag is renamed in its statement, and a name in use is refused", async () => {
    expect(client.edited(await at("rename", RULES, "(^S:shelf", { newName: "Row" }))).toEqual({
      [RULES]: FILES[RULES].replace(/\bS\b/g, "Row"),
    });
    expect(await at("rename", DDL, "pr^ice int32", { newName: "name" })).toBeFalsy();
    expect(client.messages.splice(0)).toEqual([expect.stringContaining("'name'")]);
  });

  test.each([
    [DDL, "pr^ice int32", "LIMIT"],
    [DDL, "pr^ice int32", "class"],
    [DDL, "table own^er", "console"],
    [RULES, "(^S:shelf", "new"],
    [RULES, "(^S:shelf", "item"],
  ])("in %s, %s cannot become %s, since the rules would change", async (name, marked, newName) => {
    expect(await at("rename", name, marked, { newName })).toBeFalsy();
    expect(client.messages.splice(0)).toEqual([
      `'${newName}' is reserved or has another meaning in shop.ruleset.`,
    ]);
  });
});

test("the outline has rulesets, rules, declarations, tables and fields", async () => {
  const names = (symbols: any[]): unknown[] =>
    symbols.map(({ name, children }) => (children.length ? [name, ...names(children)] : name));
  expect(names(await client.ask("documentSymbol", RULES))).toEqual(["LIMIT", ["pricing", "cap", "2_shop"]]);
  expect(names(await client.ask("documentSymbol", DDL)).slice(3)).toEqual([
    ["item", "name", "price", "shelf"],
    "by_price",
  ]);
});

test("tables, fields and tags have their colours, once each", async () => {
  const { data } = await client.ask("semanticTokens/full", RULES);
  const found = [];
  for (let i = 0, line = 0, character = 0; i < data.length; i += 5) {
    [line, character] = [line + data[i], (data[i] ? 0 : character) + data[i + 1]];
    if (line === 11)
      found.push(
        `${FILES[RULES].split("\n")[line].substr(character, data[i + 2])} ${client.legend.tokenTypes[data[i + 3]]}`,
      );
  }
  expect(found).toEqual([
    "S typeParameter",
    "shelf class",
    "item class",
    "insert method",
    "price property",
    "S typeParameter",
    "height property",
    "shelf property",
    "S typeParameter",
  ]);
});

test.each([
  ["a misspelt name", RULES, "S.height", "S.heigth", "S.height"],
  ["a misspelt bare name", RULES, "S.height", "heigth", "price: height"],
  ["a missing import", RULES, 'import "./shop.ddl";\n', "", 'import "./shop.ddl";\n'],
  [
    "a tied route",
    DDL,
    "owner references owner)",
    "owner references owner using shop, heir references owner)",
    "item.shelf->shelf.shop->shop.owner->owner.email",
  ],
] as const)("a quick fix mends %s", async (_, name, from, to, mended) => {
  await edit(name, from, to);
  const { range } = await eventually(
    () => client.problems.get(RULES).find(({ source }: any) => source === "rulewright") ?? expect.fail(),
  );
  const actions = await client.ask("codeAction", RULES, { range, context: { diagnostics: [] } });
  expect(actions.map(({ edit }: any) => client.edited(edit)[RULES])).toContainEqual(
    expect.stringContaining(mended),
  );
  await edit(name, "", "");
  await eventually(() => expect(problems(RULES)).toEqual([]));
});

test.each([
  ["RW73701", "if (shelf->item.price > 1) price = 1;", "I.price = 1;"],
  ["RW73702", "shelf.height = sum(item.price);", "sum(shelf->item.price)"],
  ["RW73703", 'name = owner.email || "none";', 'owner?.email || "none"'],
  ["RW73705", "if (/owner.email === name) return; else owner.insert();", "if (!some(/owner.email === name))"],
  ["RW73721", "after_commit(() => console.log(name)); name = '';", "const savedName = name;"],
  ["RW73723", "if (!shelf.items) return;", "shelf.items.size === 0"],
])("warning %s has a quick fix, and a comment silences it", async (code, statement, expected) => {
  const withRule = (text: string) =>
    FILES[RULES].replace("cap:", `on_update(item.price) {\n${text}\n}\ncap:`);
  await client.type(RULES, withRule(statement));
  const { range, severity } = await eventually(
    () => client.problems.get(RULES).find((problem: any) => problem.code === code) ?? expect.fail(),
  );
  expect(severity).toBe(2);
  const actions = await client.ask("codeAction", RULES, { range, context: { diagnostics: [] } });
  const texts: string[] = actions.map(({ edit }: any) => client.edited(edit)[RULES]);
  expect(texts).toContainEqual(expect.stringContaining(expected));

  // The type error shows that the diagnostics are those of the new text.
  const marker = (name: string) => `\nexport const ${name}: string = 1;`;
  await client.type(RULES, texts.find((text) => text.includes(expected)) + marker("fixed"));
  await eventually(() => expect(problems(RULES)).toEqual(["2322 fixed"]));
  await client.type(RULES, withRule(`${statement} // rulewright-ignore ${code}`) + marker("silenced"));
  await eventually(() => expect(problems(RULES)).toEqual(["2322 silenced"]));
});

test("the server has logged no failure", () => {
  expect(client.messages).toEqual([]);
});
