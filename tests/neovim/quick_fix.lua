-- Opens a grammar with a conflict, applies the quick fix and sees the diagnostic go, all through Neovim's own client.
-- `.ci/neovim` runs it in a crate, with the lines of docs/editors.md as the configuration.

local function wait_for(what, condition)
  assert(vim.wait(60000, condition, 10), "waited in vain for " .. what)
end

local function text()
  return table.concat(vim.api.nvim_buf_get_lines(0, 0, -1, true), "\n")
end

local function place_cursor(pattern)
  vim.api.nvim_win_set_cursor(0, { 1, 0 })
  assert(vim.fn.search(pattern) > 0, pattern)
end

local function run()
  vim.cmd("edit src/parser.mly")
  assert(vim.bo.filetype == "trilith" and vim.bo.fileformat == "dos")
  wait_for("the conflict", function() return #vim.diagnostic.get(0) == 1 end)
  local conflict = vim.diagnostic.get(0)[1]
  assert(conflict.message:find("shift/reduce conflict", 1, true), conflict.message)
  local line = vim.fn.getline(conflict.lnum + 1)
  assert(line:sub(conflict.col + 1, conflict.end_col) == '"if" NAME "then" statement', line)

  vim.api.nvim_win_set_cursor(0, { conflict.lnum + 1, conflict.col })
  vim.ui.select = function(actions, _, choose) choose(actions[1]) end
  vim.lsp.buf.code_action()
  wait_for("the fix", function() return text():find("%precedence", 1, true) ~= nil end)
  wait_for("the conflict to go", function() return #vim.diagnostic.get(0) == 0 end)

  place_cursor("^statement")
  vim.lsp.buf.rename("command")
  wait_for("the new name", function() return not text():find("statement") end)

  -- An edit that is only in the buffer is checked too.
  vim.cmd("%s/%start command/%start comand/")
  wait_for("the name error", function() return #vim.diagnostic.get(0) == 1 end)
  vim.cmd("%s/comand/command/")
  wait_for("the name error to go", function() return #vim.diagnostic.get(0) == 0 end)

  local format = vim.lsp.buf.format or vim.lsp.buf.formatting
  format()
  wait_for("the formatting", function() return text():find("\n\n%%\n\n", 1, true) ~= nil end)
  vim.cmd("write")

  vim.cmd("cd .. | edit outside.mly")
  assert(vim.bo.filetype ~= "trilith")
end

local succeeded, failure = pcall(run)
if not succeeded then
  io.stderr:write(tostring(failure) .. "\n")
end
vim.cmd(succeeded and "qall!" or "cquit")
