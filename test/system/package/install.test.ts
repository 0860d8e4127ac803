import { spawnSync } from "node:child_process";
import { cpSync } from "node:fs";
import { basename } from "node:path";
import { pathToFileURL } from "node:url";
import { beforeAll, describe, expect, test } from "vitest";
import { Project, root, toolchain } from "../../support/project.js";
import { MAIN, shop, tsconfig } from "../../support/shop.js";

async function succeed(project: Project, command: string, ...args: string[]): Promise<string> {
  const { status, output } = await project.exec(command, ...args);
  expect(status, output).toBe(0);
  return output;
}

const install = (project: Project, ...specifiers: string[]) =>
  succeed(
    project,
    "npm",
    "install",
    "--prefix",
    ".",
    "--prefer-offline",
    "--no-audit",
    "--no-fund",
    ...specifiers,
  );

/** Never lets npx fetch a command that the install should have brought. */
const npx = (project: Project, ...args: string[]) => succeed(project, "npx", "--no", "--", ...args);

async function pack(folder: string): Promise<string> {
  const store = new Project();
  const output = await succeed(store, "npm", "pack", folder, "--ignore-scripts", "--silent");
  return store.path(output.trim().split("\n").at(-1)!);
}

async function firstSteps(project: Project): Promise<string> {
  await npx(project, "rulewright", "init");
  await npx(project, "tspc");
  return succeed(project, process.execPath, "dist/main.js");
}

describe("the tarball", () => {
  const project = new Project();
  const other = new Project();
  let tarball: string;
  beforeAll(async () => {
    tarball = await pack(root);
    await install(project, tarball);
  });

  test("gives, in an empty folder, a project that tspc builds and Node runs", async () => {
    expect(await firstSteps(project)).toBe("Hello Ada!\n");
    expect(await succeed(project, "npm", "start", "--silent")).toBe("Hello Ada!\n");
  });

  test.runIf(process.platform === "linux" && process.arch === "x64").for(["22", "24"])(
    "builds and runs on Node %s",
    async (version) => {
      const node = toolchain(`node-${version}/bin/node`);
      await npx(project, "rulewright", "init");
      await succeed(project, node, "node_modules/ts-patch/bin/tspc.js", "--outDir", version);
      expect(await succeed(project, node, `${version}/main.js`)).toBe("Hello Ada!\n");
    },
  );

  test("makes, from elsewhere, a project that installs the same tarball", async () => {
    await npx(project, "rulewright", "init", other.folder);
    await install(other);
    expect(await succeed(other, "npm", "start", "--silent")).toBe("Hello Ada!\n");
  });

  test("knows Node's types when it checks a lone file", async () => {
    project.write({
      "lone/main.ts": 'import { EOL } from "node:os";\nexport const n: number = EOL + process.title;',
    });
    const { output } = await project.node("node_modules/.bin/rulewright", "check", "lone/main.ts");
    expect(output).toMatch(/^lone\/main\.ts\(2,14\): error TS2322: .*\n$/);
  });

  test("passes publint and are-the-types-wrong", async () => {
    expect(
      await succeed(project, process.execPath, toolchain("publint/src/cli.js"), tarball, "--strict"),
    ).not.toMatch(/Errors|Warnings/);
    expect(
      await succeed(project, process.execPath, toolchain("@arethetypeswrong/cli/dist/index.js"), tarball),
    ).toContain("No problems found");
  });

  test("lets a package ship compiled rules, and another add its own on the same schema", async () => {
    const library = Project.linked({
      ...shop(),
      "src/main.ts": 'export { shop } from "./shop.ruleset";',
      "tsconfig.json": tsconfig({ declaration: true }),
      "package.json": {
        name: "shop",
        version: "1.0.0",
        type: "module",
        files: ["dist"],
        exports: { ".": "./dist/main.js", "./shop.ddl": "./dist/shop.ddl.js" },
      },
    });
    expect(await library.rulewright("build")).toEqual({ status: 0, output: "" });
    await install(project, await pack(library.folder));

    project.write({
      "user/package.json": { type: "module" },
      "user/tsconfig.json": tsconfig(),
      "user/src/audit.ruleset": `import "shop/shop.ddl";\nruleset audit { on_insert(item) { console.log("audit", price, shelf.total); } }`,
      "user/src/main.ts": `import { audit } from "./audit.ruleset";\n${MAIN}`
        .replace("./shop.ddl", "shop/shop.ddl")
        .replace("./shop.ruleset", "shop")
        .replace("[shop]", "[shop, audit]"),
    });
    await npx(project, "tspc", "-p", "user");
    expect(await succeed(project, process.execPath, "user/dist/main.js")).toMatch(/^audit 21 42\n42\n/);
    expect(await npx(project, "rulewright", "run", "user/src/main.ts")).toMatch(/^audit 21 42\n42\n/);
  });
});

test.runIf(spawnSync("git", ["--version"]).status === 0)(
  "a git URL gives, in an empty folder, a project that tspc builds and Node runs",
  { timeout: 600_000 },
  async () => {
    // A repository of its own, so that what is tested is the working tree and not the last commit.
    const repository = new Project();
    cpSync(root, repository.folder, {
      recursive: true,
      filter: (path) => ![".git", "node_modules", "dist"].includes(basename(path)),
    });
    const git = ["-c", "user.name=test", "-c", "user.email=test@example.com", "-c", "commit.gpgsign=false"];
    for (const step of [["init"], ["add", "."], ["commit", "--no-verify", "-m", "Copy"]]) {
      await succeed(repository, "git", ...git, ...step);
    }
    const project = new Project();
    await install(project, `git+${pathToFileURL(repository.folder)}`);
    expect(await firstSteps(project)).toBe("Hello Ada!\n");

    const other = new Project();
    await npx(project, "rulewright", "init", other.folder);
    expect(JSON.parse(other.read("package.json")).dependencies.rulewright).toMatch(/^git\+file:/);
  },
);
