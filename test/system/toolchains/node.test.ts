import { describe, test } from "vitest";
import { testRunningOn } from "../../e2e/node/running.js";
import { toolchain } from "../../support/project.js";

// The packages that hold the newer Nodes install only on Linux for x64.
const VERSIONS = process.platform === "linux" && process.arch === "x64" ? ["22", "24"] : [];

if (VERSIONS.length === 0) test.todo("other versions of Node on this platform");

describe.for(VERSIONS)("on Node %s", (version) => testRunningOn(toolchain(`node-${version}/bin/node`)));
