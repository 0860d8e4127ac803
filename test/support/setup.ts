// Runs before each test file. The files of a worker share their modules, so each leaves the worker clean.
import { afterAll, vi } from "vitest";
import { removeProjects } from "./project.js";

afterAll(() => {
  vi.useRealTimers().restoreAllMocks().unstubAllEnvs().unstubAllGlobals();
  removeProjects();
});
