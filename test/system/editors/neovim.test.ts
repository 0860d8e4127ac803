import { expect, test } from "vitest";
import { readPage, stagesOf } from "../../e2e/docs/pages.js";
import { CLI, Project } from "../../support/project.js";
import { FILES } from "../../support/editor-files.js";

const DRIVER = `
local function ask(method, line, character)
  local parameters = { textDocument = vim.lsp.util.make_text_document_params(), position = { line = line, character = character } }
  local _, answer = next(vim.lsp.buf_request_sync(0, "textDocument/" .. method, parameters, 60000))
  return answer.result
end
vim.cmd("edit shop.ruleset")
vim.wait(60000, function() return #vim.diagnostic.get(0) > 0 end)
local before = vim.diagnostic.get(0)[1].message
vim.api.nvim_buf_set_lines(0, 10, 11, false, { "    item.price += 1;" })
vim.wait(60000, function() return #vim.diagnostic.get(0) == 0 end)
io.stdout:write(vim.fn.json_encode({
  syntax = vim.bo.syntax, before = before, after = #vim.diagnostic.get(0),
  hover = ask("hover", 10, 11).contents.value, definition = ask("definition", 10, 11)[1].targetUri,
}))
vim.cmd("qall!")`;

test("the set-up of the docs works in Neovim", async () => {
  const [{ files }] = stagesOf(readPage("docs/editors.md"));
  const project = Project.linked({
    ...FILES,
    "shop.ruleset": FILES["shop.ruleset"].replace("item.price +=", "item.prise +="),
    "package.json": {},
    "init.lua": files["init.lua"],
    "driver.lua": DRIVER,
    "node_modules/.bin/rulewright": `#!/bin/sh\nexec "${process.execPath}" "${CLI}" "$@"\n`,
  });
  await project.exec("chmod", "+x", "node_modules/.bin/rulewright");
  for (const name of ["CACHE", "DATA", "STATE"]) project.env[`XDG_${name}_HOME`] = project.path(".nvim");
  const { output } = await project.exec(
    "nvim",
    "--headless",
    "-n",
    "-u",
    "init.lua",
    "-c",
    "luafile driver.lua",
    "-c",
    "qall!",
  );
  expect(JSON.parse(output)).toEqual({
    syntax: "typescript",
    before: expect.stringContaining("Did you mean 'price'?"),
    after: 0,
    hover: expect.stringContaining("item.price int32"),
    definition: expect.stringMatching(/shop\.ddl$/),
  });
});
